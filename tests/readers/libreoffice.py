"""Has the real LibreOffice save invented tables, in the locale that a test asks for."""

import os
import shutil
import subprocess

import pytest

_LOCALE = (
    '<oor:items xmlns:oor="http://openoffice.org/2001/registry">'
    '<item oor:path="/org.openoffice.Setup/L10N"><prop oor:name="ooSetupSystemLocale">'
    "<value>{}</value></prop></item></oor:items>"
)


class LibreOffice:
    def __init__(self, folder, locale):
        self._program = shutil.which("soffice") or shutil.which("libreoffice")
        if not self._program:
            give_up = pytest.fail if os.environ.get("GMN_REQUIRE_LIBREOFFICE") else pytest.skip
            give_up("LibreOffice Calc is not installed (Debian: libreoffice-calc)")
        self.folder = folder
        self._profile = folder / "profile"
        (self._profile / "user").mkdir(parents=True)
        (self._profile / "user/registrymodifications.xcu").write_text(_LOCALE.format(locale))

    def save_as(self, extension, *names):
        """CSV files are opened as if each cell were typed in."""
        typed = ["--infilter=CSV:9,34,76,1,,0,false,true"] if names[0].endswith(".csv") else []
        command = [self._program, f"-env:UserInstallation={self._profile.as_uri()}", "--headless"]
        command += [*typed, "--convert-to", extension, "--outdir", extension, *names]
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True, timeout=300)
