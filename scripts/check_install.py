"""Install rebarlife as users do, outside the checkout, and try it there.

python -m scripts.check_install        (the git URL takes what is committed)
"""

import re
import subprocess
import sys
import tempfile
import tomllib
import urllib.request
from pathlib import Path

ROOT = Path(__file__).parent.parent.resolve()
TO_FRAME = "import rebarlife; print(rebarlife.demo().to_frame())"


def oldest_dependencies() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    declared = [*project["dependencies"], *extras["web"], *extras["cluster"], *extras["pdf"]]
    return [requirement.replace(">=", "==") for requirement in declared]


class Environment:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)

    def run(self, program: str, *arguments: str | Path, status: int = 0) -> str:
        command = [self.folder / "bin" / program, *arguments]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
        if done.returncode != status:
            sys.exit(f"{command} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
        return done.stdout + done.stderr

    def install(self, *requirements: str) -> None:
        self.run("pip", "install", "--quiet", *requirements)

    def try_without_extras(self) -> None:
        self.run("rebarlife", "demo", "--report", "bare.html", "--output", "bare.xlsx")
        self.run("python", "-c", "import rebarlife; rebarlife.demo()._repr_html_()")
        refusals = {
            ".[web]": self.run("rebarlife", "serve", status=2),
            ".[pdf]": self.run("rebarlife", "demo", "--report", "bare.pdf", status=2),
            "pip install pandas": self.run("python", "-c", TO_FRAME, status=1),
        }
        for wanted, message in refusals.items():
            if wanted not in message:
                sys.exit(f"This does not say what to install ({wanted}):\n{message}")

    def try_commands(self) -> None:
        self.run("rebarlife", "demo", "--report", "pier.html", "--output", "pier.xlsx")
        self.run("rebarlife", "demo", "--report", "pier.pdf")
        if not (self.folder / "pier.pdf").read_bytes().startswith(b"%PDF"):
            sys.exit("The report is no PDF.")
        self.run("python", "-c", TO_FRAME)
        self.run("rebarlife", "validate")
        command = [self.folder / "bin" / "rebarlife", "serve", "--port", "0"]
        with subprocess.Popen(
            command, cwd=self.folder, stdout=subprocess.PIPE, text=True
        ) as server:
            try:
                address = re.findall(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
                direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
                for route in ("", "static/main.js", "api/form"):
                    direct.open(address + route, timeout=60).close()
            finally:
                server.terminate()


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        from_wheel, from_git, oldest = (Environment(Path(scratch, name)) for name in "abc")
        from_wheel.run("pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", scratch, ROOT)
        wheel = next(Path(scratch).glob("*.whl"))

        from_wheel.install(str(wheel))
        from_wheel.try_without_extras()
        if not any(from_wheel.folder.glob("lib/*/site-packages/rebarlife/py.typed")):
            sys.exit("py.typed is missing.")
        from_wheel.install(f"{wheel}[web,pdf]", "pandas")
        from_wheel.try_commands()
        print("The wheel works, without and with its extras.", flush=True)

        from_git.install(f"git+{ROOT.as_uri()}", "fastapi", "uvicorn", "typst", "pandas")
        from_git.try_commands()
        print("The git URL works.", flush=True)

        oldest.install(f"{wheel}[test]", *oldest_dependencies())
        oldest.try_commands()
        # Old libraries warn about each other, which is no fault of ours.
        options = ["-n", "2", "-q", "-p", "no:cacheprovider", "-W", "ignore::DeprecationWarning"]
        print(oldest.run("pytest", *options, ROOT / "tests").splitlines()[-1])
        print("The oldest dependencies work.")


if __name__ == "__main__":
    main()
