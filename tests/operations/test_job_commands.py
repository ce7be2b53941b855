import pytest

from warehouse.settings.operations import Job


@pytest.mark.parametrize(
    ("typed", "argument"),
    [
        (r"C:\Reports\monthly.csv", r"C:\Reports\monthly.csv"),
        (r'"C:\My Reports\new.csv"', r"C:\My Reports\new.csv"),
        (r'"C:\Reports\"', "C:\\Reports\\"),
        (r"\\server\share\a.csv", r"\\server\share\a.csv"),
        (r"out\monthly.csv", r"out\monthly.csv"),
        (r"my\ file.csv", "my file.csv"),
        ("'my file.csv'", "my file.csv"),
    ],
)
def test_a_path_reaches_the_job_whole(typed, argument):
    job = Job(cron="@daily", command=f"export --iamc {typed}")
    assert job.arguments == ["export", "--iamc", argument]


@pytest.mark.parametrize(
    ("command", "problem"),
    [("export --iamc C:\reports\new.csv", "read as an escape"), ('load "a.csv', "not closed")],
)
def test_a_command_that_was_mangled_is_refused(command, problem):
    with pytest.raises(ValueError, match=problem):
        Job(cron="@daily", command=command)
