from adsbtui.basics.progress import COMPILING, Progress


def test_a_compilation_in_the_middle_of_a_job_is_told_until_reading_goes_on():
    announcements = []
    progress = Progress(lambda: announcements.append("compiling"))
    progress.total = 1000
    for messages in (0, 40):
        progress.messages = messages
        progress.done = messages
        assert progress.words() != COMPILING
        progress.note_compiling()
        assert progress.words() == COMPILING

    progress.messages = 500
    progress.done = 500
    assert progress.words().startswith("50%, 500 messages")
    assert announcements == ["compiling"]
