import signal

import pytest

from degtree_app.interrupts import holding_interrupts, noting_interrupts


def test_a_held_interrupt_comes_when_the_block_ends():
    reached = []
    with pytest.raises(KeyboardInterrupt), holding_interrupts():
        signal.raise_signal(signal.SIGINT)
        reached.append("the end")
    assert reached == ["the end"]


def test_a_noted_interrupt_only_sets_a_flag():
    with noting_interrupts() as pressed:
        assert not pressed()
        signal.raise_signal(signal.SIGINT)
        signal.raise_signal(signal.SIGINT)
        assert pressed()


def test_ctrl_c_during_qts_import_cancels_the_command(tmp_path, degtree, headless):
    (tmp_path / "hook").mkdir()
    (tmp_path / "hook/sitecustomize.py").write_text(
        "import signal, sys\n"
        "def hook(event, arguments):\n"
        "    if event == 'import' and arguments[0] == 'shiboken6.Shiboken':\n"
        "        try:\n"
        "            signal.raise_signal(signal.SIGINT)\n"
        "        except KeyboardInterrupt:\n"
        "            pass  # as Qt's own code may swallow it\n"
        "sys.addaudithook(hook)\n"
    )
    headless["PYTHONPATH"] = str(tmp_path / "hook")
    ended = degtree("homework", "-a", "dnls", "-d", 3, "--count", 1, "-o", "hw")
    assert (ended.returncode, ended.stderr) == (130, "degtree: Cancelled.\n")
