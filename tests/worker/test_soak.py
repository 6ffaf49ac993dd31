from benchmarks.soak import soak


def test_a_short_soak_loses_nothing(tmp_path):
    figures = soak(tmp_path, rows=300, seed=1, minutes=6, pause=0.5, workers=2, once_each=True)
    assert (figures["Jobs and rows kept"], figures["Jobs and rows deleted"]) == ("307", "32")
    assert figures["Kills"].count(",") == 4
