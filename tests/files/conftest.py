import pytest

from files.samples import LINE
from pasaj.files.errors import UserError
from pasaj.line.reader import read_line
from pasaj.line.scenario import read_scenario
from support.command import write


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("files")


@pytest.fixture(scope="session")
def line_of(folder):
    return lambda content: read_line(write(folder / "line.yaml", content))


@pytest.fixture(scope="session")
def scenario_of(folder, line_of):
    line = line_of(LINE)
    return lambda content, **options: read_scenario(write(folder / "scenario.yaml", content), line, **options)


@pytest.fixture
def refusal(folder):
    """The message with which a reader refuses a file, less the folder's name."""

    def refused(read, content, **options):
        with pytest.raises(UserError) as caught:
            read(content, **options)
        assert caught.value.exit_status == 2
        return str(caught.value).replace(f"{folder}/", "")

    return refused
