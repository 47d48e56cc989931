"""A real Slurm of one node, which listens on loopback alone and lasts for one test."""

import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest
from support.runs import wait_for

# The executor drops SLURM_CONF inside its jobs, so the file must be in Slurm's default place.
CONF = Path("/etc/slurm/slurm.conf")
SETTINGS = """\
ClusterName=salmonpva
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket={home}/munge.socket
SlurmUser=root
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MinJobAge=3600
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=64000
PartitionName=test Nodes=localhost Default=YES MaxTime=INFINITE State=UP
"""


def ask(*words):
    return subprocess.run(words, capture_output=True, text=True, timeout=60).stdout.strip()


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as a, socket.create_server(("127.0.0.1", 0)) as b:
        return a.getsockname()[1], b.getsockname()[1]


def stop(daemon):
    daemon.terminate()
    try:
        daemon.wait(20)
    except subprocess.TimeoutExpired:
        daemon.kill()
        daemon.wait()


@pytest.fixture
def slurm():
    """Gives a function that runs one of Slurm's commands."""
    if missing := [p for p in ("munged", "slurmctld", "slurmd", "sbatch") if not shutil.which(p)]:
        pytest.fail(f"{', '.join(missing)} must be installed; see docs/cluster.md")
    if os.geteuid():
        pytest.fail("starting Slurm needs root")
    if CONF.exists() or any(name.startswith("SLURM_") for name in os.environ):
        pytest.fail(f"this machine has a Slurm already ({CONF}), which the test will not touch")

    with ExitStack() as undo:
        home = Path(undo.enter_context(tempfile.TemporaryDirectory(prefix="slurm-")))
        home.chmod(0o755)

        def launch(*words):
            log = undo.enter_context((home / f"{words[0]}.log").open("w"))
            undo.callback(lambda: print(Path(log.name).read_text()[-3000:]))  # shown on failure
            undo.callback(stop, subprocess.Popen(words, stdout=log, stderr=log))

        def drain():
            ask("scancel", "--partition", "test")
            wait_for(lambda: not ask("squeue", "--noheader"), 90)

        for name in ("state", "spool"):
            (home / name).mkdir()
        (home / "munge.key").touch(0o600)
        (home / "munge.key").write_bytes(os.urandom(128))
        files = [f"--{name}-file={home}/munge.{name}" for name in ("key", "pid", "seed")]
        launch("munged", "--foreground", f"--socket={home}/munge.socket", *files)
        wait_for((home / "munge.socket").exists, 30)

        with CONF.open("x") as file:
            undo.callback(CONF.unlink)
            file.write(SETTINGS.format(home=home, ports=free_ports()))
        launch("slurmctld", "-D")
        launch("slurmd", "-D", "-N", "localhost")
        wait_for(lambda: ask("sinfo", "--noheader", "--format=%T") == "idle", 60)
        undo.callback(drain)
        yield ask
