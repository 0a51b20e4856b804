"""A file's name means one thing, and every structure has the same rooms."""

from collections import Counter

from danmen.structures.registry import FOLDERS
from tests.support import ROOT

SOURCE = ROOT / "src/danmen"


def test_no_two_shared_files_or_folders_have_one_name():
    shared = [path for path in SOURCE.rglob("*.py") if "structures" not in path.relative_to(SOURCE).parts]
    names = Counter(path.parent.name if path.stem == "__init__" else path.stem for path in shared)
    assert [name for name, count in names.items() if count > 1] == []


def test_structures_holds_the_registry_and_one_folder_for_each():
    found = {path.name for path in (SOURCE / "structures").iterdir()} - {"__pycache__"}
    assert found == {"__init__.py", "registry.py", *FOLDERS.values()}


def test_every_structure_has_the_same_rooms():
    rooms = [
        "case/keys.py",
        "case/definition.py",
        "problem.py",
        "details.py",
        "notices.py",
        "failure_modes.py",
        "report/sheet.py",
        "report/drawing.py",
    ]
    paths = [SOURCE / "structures" / folder / room for folder in FOLDERS.values() for room in rooms]
    assert [path for path in paths if not path.is_file()] == []
