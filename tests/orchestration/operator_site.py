"""A folder in which an operator keeps studies and feeders, and the processes that are started there."""

import csv
import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil

from adapters.inputs import locate
from adapters.store import Store

HSOP = [sys.executable, "-P", "-c", "import sys, flows.cli; sys.exit(flows.cli.main())"]
OBSERVER = Path(__file__).with_name("observer")
PATIENCE_S = 400


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.2)
    return result


def backdate(folder):
    """So that nothing waits for the writer to go on."""
    for path in (folder, *folder.rglob("*")):
        os.utime(path, (0, 0))


class Site:
    def __init__(self, folder):
        self.folder = folder
        self.store = Store(folder / "results")
        self._started = []
        for package in ("flows", "adapters", "schemas", "hsop"):
            (folder / package).mkdir()
            (folder / package / "__init__.py").write_text("raise SystemExit(99)")

    def feeder(self, name, load_factor=1.0):
        folder = self.folder / "exports" / name
        shutil.copytree(locate("ieee33"), folder, dirs_exist_ok=True)
        buses = list(csv.DictReader((folder / "buses.csv").read_text().splitlines()))
        with (folder / "buses.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, buses[0])
            writer.writeheader()
            writer.writerows(bus | {"p_kw": float(bus["p_kw"] or 0) * load_factor} for bus in buses)
        backdate(folder)
        return folder

    def study(self, name="study", serve=None, **settings):
        settings = {"feeder": "exports/*", "sops": 0, "vmin": 0.9} | settings
        lines = [f"{key} = {json.dumps(value)}" for key, value in settings.items()]
        lines += [f"serve.{key} = {json.dumps(value)}" for key, value in (serve or {}).items()]
        path = self.folder / f"{name}.toml"
        path.write_text("\n".join(lines))
        return path

    def statuses(self):
        return sorted((row["feeder_name"], row["status"]) for row in self.store.runs().to_pylist())

    def start(self, *command, api_url=None):
        """Start an observed process, with a Prefect home that belongs to this site."""
        name = self.folder / f"process-{len(self._started)}"
        environment = {
            key: value for key, value in os.environ.items() if not key.startswith(("PREFECT", "DO_NOT"))
        }
        environment |= {
            "PREFECT_HOME": str(self.folder / "prefect"),
            "PREFECT_RUNNER_POLL_FREQUENCY": "1",
            "PYTHONPATH": str(OBSERVER),
            "OBSERVED_HOSTS": str(self.folder / "hosts.log"),
        } | ({"PREFECT_API_URL": api_url} if api_url else {})
        out, err = name.with_suffix(".out"), name.with_suffix(".err")
        with out.open("w") as stdout, err.open("w") as stderr:
            process = psutil.Popen(
                list(map(str, command)),
                cwd=self.folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=stdout,
                stderr=stderr,
            )
        process.out, process.err = out.read_text, err.read_text
        self._started.append(process)
        return process

    def contacts(self):
        """Each process id with each host that it turned to."""
        lines = (self.folder / "hosts.log").read_text().splitlines()
        return {(int(pid), host) for pid, _, host in map(str.split, lines)}

    def hosts_beyond_loopback(self):
        return {host for _, host in self.contacts()} - {"127.0.0.1", "::1", "localhost"}

    def stop_all(self):
        for process in self._started:
            with suppress(psutil.NoSuchProcess):
                for each in (*process.children(recursive=True), process):
                    each.kill()
            process.wait()
