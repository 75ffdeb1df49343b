from tests.companies import company


def test_from_files_to_a_forecast_on_newer_files(run):
    made = company(2, people=400, convinces=0.7, alone=0.08)
    log, offers = made.history(2, coupons=0.4)
    made.ties().to_csv("ties.csv", index=False)
    made.ties()[1:].to_csv("newer.csv", index=False)
    made.people.to_csv("people.csv", index=False)
    log.rename(columns={"item": "sku"}).assign(order=range(len(log))).to_csv("log.csv", index=False)
    offers.to_csv("offers.csv", index=False)
    files = ("ties.csv", "log.csv", "--nodes", "people.csv", "--offers", "offers.csv")
    choices = ("--log-column", "item=sku", "--traits", "segment")
    found = run("fit", *files, *choices, "-o", "model.kboost", "--json")
    for name in ("by_friends", "beta", "organic", "acceptance"):
        assert 0 < found[name]["low"] < found[name]["mean"] < found[name]["high"]
    assert found["effects"][0].keys() == {"trait", "on", "ratio"}
    assert found["backtest"]["actual"] == (log["item"] == "launch 2").sum()
    assert {"forecast", "assumed", "friends_help"} <= found["backtest"].keys()
    assert (found["traits"], found["launches"]) == (["segment"], 2)
    assert any("how much launches differ" in warning for warning in found["warnings"])

    question = ("boost", "model.kboost", "-k", 5, "--runs", 500, "--network", "newer.csv")
    answer = run(*question, "--json")
    assert answer["network"]["edges"] == len(made.rate) - 1
    assert answer["forecast"]["gain"]["low"] < answer["boost"]["mean"]
    assert "how much launches differ" in run(*question)


def test_one_total(run):
    out = run("fit", "karate-club", "--seeds", "0", "--reached", 5, "-o", "model.kboost")
    assert "times the assumed probabilities" in out
    assert round(run("evaluate", "model.kboost", "--json")["spread_before"]["mean"]) == 5
    plan = run("plan", "model.kboost", "--budget", 1, "--seed-cost", 1, "--boost-cost", 1, "--json")
    assert plan["spread_before"]["mean"] == 0  # the past campaign's seeds are not in place


def test_what_is_missing_is_named(run):
    assert "--reached 120" in run("fit", "karate-club", status=2)
    assert "--offers needs a log" in run("fit", "karate-club", "--offers", "x.csv", status=2)
    assert "nowhere.csv" in run("fit", "karate-club", "nowhere.csv", status=2)
