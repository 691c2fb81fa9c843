"""The embedded PostgreSQL: one server for each folder, which stays up between commands.

The folder holds server.json (the port and password, readable by its owner only) and postgres/ (the
data and the log, owned by the user who runs the server).
"""

import json
import os
import secrets
import shutil
import signal
import socket
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import platformdirs
import psutil
from filelock import FileLock

from finhealth_db.database import binaries
from finhealth_db.errors import FinhealthError
from finhealth_db.progress import log, progress

HOST = "127.0.0.1"
USER = "finhealth"
_ROOT_FOLDER = Path("/var/lib/finhealth-db")
# Below the range from which systems pick the ports of outgoing connections.
_PORTS = range(15432, 25432)
_INITDB = (
    f"--username {USER} --auth scram-sha-256"
    " --encoding UTF8 --locale C --locale-provider builtin --builtin-locale C.UTF-8"
)
_SETTINGS = {
    "listen_addresses": HOST,
    "unix_socket_directories": "",
    "shared_buffers": "256MB",
    "work_mem": "64MB",
    "max_wal_size": "2GB",
    "random_page_cost": "1.1",
}


def default_folder() -> Path:
    folder = platformdirs.user_data_path("finhealth-db", appauthor=False)
    if "XDG_DATA_HOME" not in os.environ and binaries.folder_in_the_way(folder):
        return _ROOT_FOLDER
    return folder


def _is_free(port: int) -> bool:
    try:
        socket.create_server((HOST, port)).close()
    except OSError:
        return False
    return True


def _free_port() -> int:
    while not _is_free(port := secrets.choice(_PORTS)):
        pass
    return port


def _is_alive(process: psutil.Process) -> bool:
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def _write_private(path: Path, text: str) -> None:
    draft = path.with_suffix(".new")
    draft.unlink(missing_ok=True)
    with os.fdopen(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w") as file:
        file.write(text)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)


@dataclass(frozen=True)
class Login:
    port: int
    password: str

    def url(self, database: str) -> str:
        return f"postgresql://{USER}:{self.password}@{HOST}:{self.port}/{database}"


@dataclass(frozen=True)
class EmbeddedServer:
    folder: Path

    @property
    def _data(self) -> Path:
        return self.folder / "postgres" / "data"

    @property
    def log_file(self) -> Path:
        return self.folder / "postgres" / "server.log"

    def exists(self) -> bool:
        return self._data.exists()

    def login(self) -> Login:
        file = self.folder / "server.json"
        try:
            return Login(**json.loads(file.read_text()))
        except (FileNotFoundError, ValueError, TypeError):
            raise FinhealthError(
                f"{file} is missing or damaged. It holds the server's port and password: restore it from a backup."
            ) from None

    def is_running(self) -> bool:
        """Looks at the process itself, since a crash leaves the pid file behind and pids are reused."""
        try:
            process = psutil.Process(int((self._data / "postmaster.pid").read_text().split()[0]))
            if not _is_alive(process) or not process.name().startswith("postgres"):
                return False
            return any(Path(word) == self._data for word in process.cmdline())
        except (FileNotFoundError, IndexError, ValueError, psutil.NoSuchProcess):
            return False

    def start(self) -> Login:
        """Creates and starts the server as far as needed, and waits until it takes connections."""
        self._make_folder()
        with FileLock(self.folder / "server.lock"):
            if not self.exists():
                with progress("Creating the database"):
                    self._create()
            if not self.is_running():
                self._launch()
            self._wait_until_ready()
            return self.login()

    def stop(self) -> bool:
        """Returns whether there was a server to stop."""
        if not self.is_running():
            return False
        with FileLock(self.folder / "server.lock"):
            if self.is_running():
                binaries.run(self.folder, "pg_ctl", "stop", "--pgdata", self._data, "--mode=fast", "--timeout=300")
        return True

    def _make_folder(self) -> None:
        if self.folder.exists() and not self.folder.is_dir():
            raise FinhealthError(f"{self.folder} is a file. --db takes a folder or a postgresql:// URL.")
        if binaries.is_root() and set(str(self.folder)) & set('$`"\\'):
            # initdb hands the path of our copy of the programs to a shell.
            raise FinhealthError(f"As root, the path of {self.folder} can't have $, `, \" or \\. Pass another --db.")
        if blocked := binaries.folder_in_the_way(self.folder):
            raise FinhealthError(
                f"As root, PostgreSQL runs as the user 'nobody', who can't enter {blocked}. Pass --db with a "
                f"folder elsewhere, such as {_ROOT_FOLDER}, or allow it yourself with chmod o+x on that folder."
            )
        for step in [*reversed(self.folder.parents), self.folder]:
            if not step.exists():
                step.mkdir(exist_ok=True)
                if binaries.is_root():
                    step.chmod(0o755)

    def _save(self, login: Login) -> None:
        _write_private(self.folder / "server.json", json.dumps({"port": login.port, "password": login.password}))

    def _create(self) -> None:
        """Builds the cluster under another name, so that a killed command leaves no half of one."""
        home = self._data.parent
        home.mkdir(mode=0o700, exist_ok=True)
        binaries.hand_over(home)
        for leftover in home.glob("draft-*"):
            shutil.rmtree(leftover, ignore_errors=True)
        draft, password_file = home / f"draft-{secrets.token_hex(4)}", home / "password"
        login = Login(_free_port(), secrets.token_hex(24))
        self._save(login)
        _write_private(password_file, login.password)
        binaries.hand_over(password_file)
        try:
            binaries.run(self.folder, "initdb", "--pgdata", draft, "--pwfile", password_file, *_INITDB.split())
        finally:
            password_file.unlink()
        with (draft / "postgresql.conf").open("a") as configuration:
            configuration.writelines(f"{name} = '{value}'\n" for name, value in _SETTINGS.items())
        draft.rename(self._data)

    def _launch(self) -> None:
        version = (self._data / "PG_VERSION").read_text().strip()
        if version != binaries.MAJOR_VERSION:
            raise FinhealthError(
                f"{self._data} holds data of PostgreSQL {version}, and this release runs {binaries.MAJOR_VERSION}. "
                "Use the release of finhealth-db that made it."
            )
        self._end_orphans()
        login = self.login()
        if not _is_free(login.port):
            taken, login = login.port, Login(_free_port(), login.password)
            self._save(login)
            log.warning("Port %s is taken, so the server moves to %s. Update your BI tools.", taken, login.port)
        (self._data / "postmaster.pid").unlink(missing_ok=True)
        server = binaries.launch(self.folder, self.log_file, "-D", self._data, "-p", str(login.port))
        while not self.is_running():
            if server.poll() is not None:
                raise self._did_not_start()
            time.sleep(0.02)

    def _end_orphans(self) -> None:
        """A killed server's processes work on, and no new server can start beside them. It would have sent SIGQUIT."""
        orphans = [
            process
            for process in psutil.process_iter(["name", "cwd"])
            if process.info["cwd"] == str(self._data) and (process.info["name"] or "").startswith("postgres")
        ]
        for process in orphans:
            with suppress(psutil.Error):
                process.send_signal(signal.SIGQUIT)
        give_up = time.monotonic() + 30
        while time.monotonic() < give_up and any(map(_is_alive, orphans)):
            time.sleep(0.02)

    def _wait_until_ready(self) -> None:
        while self.is_running():
            with suppress(FileNotFoundError):
                if "ready" in (self._data / "postmaster.pid").read_text().split()[-1:]:
                    return
            time.sleep(0.02)
        raise self._did_not_start()

    def _did_not_start(self) -> FinhealthError:
        last_lines = "\n".join(self.log_file.read_text(errors="replace").splitlines()[-5:])
        return FinhealthError(f"The server in {self.folder} did not start. {self.log_file} ends with:\n{last_lines}")


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """A temporary folder that a server can use. One that was started in it is stopped at the end."""
    with tempfile.TemporaryDirectory(prefix="finhealth-") as name:
        folder = Path(name).resolve()
        folder.chmod(0o755)
        try:
            yield folder
        finally:
            EmbeddedServer(folder).stop()
