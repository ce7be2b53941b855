"""The command in a refusal names the file where it is now. The figures are simulated."""

import re
import shlex

import pvcost
from tests.support.commands import pvcost_command, query
from tests.support.files import write

PRICES = "year,Module price (USD/W)\n2020,0.3\n"


def command_in(text):
    return re.search("Try: pvcost (.*)", text)[1]


def test_the_command_works_from_any_folder_wherever_it_is_shown(home, tmp_path, monkeypatch):
    home = home.rename(tmp_path / "my $home")
    write(home / "inbox", "spot prices.csv", PRICES)
    (refusal,) = pvcost.run(home).intake.refusals
    reason = (home / "inbox/refused/spot prices.csv.reason.txt").read_text()
    assert command_in(refusal.reason) == command_in(reason)

    write(home / "inbox", "spot prices.csv", PRICES.replace("0.3", "0.4"))
    shown = command_in(pvcost_command("load", "--inbox", "--home", home).stderr)
    assert "refused/spot prices (2).csv" in shown
    monkeypatch.chdir(tmp_path)
    assert pvcost_command(*shlex.split(shown.replace("REGION", "Peru"))).exit_code == 0
    assert query(home, "select value from mart.observations where region = 'Peru'") == [
        {"value": 0.4}
    ]
