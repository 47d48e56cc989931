# Functions that the rules share. None of them writes anything.


def growing(amount):
    """A resource that doubles with each retry, in case the job was stopped for want of it."""
    return lambda wildcards, attempt: (amount(wildcards) if callable(amount) else amount) * 2 ** (
        attempt - 1
    )


def minutes(passes=0):
    """The time limit of a job that simulates every path of its batch `passes` times."""
    return growing(
        lambda w: study.minutes(study.batches[w.batch], passes / int(w.get("chunks", 1)))
    )


def whole_study(wildcards):
    """Check that the results folder is safe to use, and list the input and summary work files."""
    start.check_folder(study)
    for path in study.changed:
        logger.warning(f"{RESULTS / path} has changed since it was made.")
    return [*study.records, *study.of(study.plan.assessments, "summaries")]
