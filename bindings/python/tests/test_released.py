import runpy
from pathlib import Path

RELEASED = Path(__file__).parents[3] / "tests/released/python"


def test_a_program_and_pickles_of_an_earlier_release_give_what_they_did(capsys):
    runpy.run_path(str(RELEASED / "program.py"), run_name="__main__")
    assert capsys.readouterr().out == (RELEASED / "program.txt").read_text()
