import pytest
from support.studies import river, write_tables

from salmonpva import api


def test_a_tagging_analysis_is_reached_from_a_notebook():
    counts = {"method": "lincoln_petersen", "marked": 4, "caught": 5, "recaptured": 2}
    study = api.load_study({"analyses": {"trap": counts}})
    assert 10 in api.marks(study, "trap")["marks"].estimate.tolist()
    with pytest.raises(api.InputError, match="Did you mean 'trap'"):
        api.marks(study, "tarp")


def test_an_unknown_population_gets_a_suggestion(tmp_path):
    study = api.load_study({"data": write_tables(tmp_path, **river())})
    with pytest.raises(api.InputError, match="Did you mean 'Alder'"):
        api.reconstruct(study, "Adler")
