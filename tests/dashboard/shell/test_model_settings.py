import pytest

from kboost.dashboard.shell.model_settings import PLAIN_LABEL

MODEL = "sample=figure-star&beta=2&deadline=2&diffusion=threshold"


def ends_in_a_finding(client):
    errors = [part for part in client.parts("alert") if part.proto.format == part.proto.ERROR]
    found = any(part.id.endswith("-finding") for part in client.parts())
    return found and not errors and not client.exceptions


def pick(client, label, title):
    return client.set(client.find(label), string_value=title).settle()


@pytest.mark.parametrize(
    "page",
    ["?", "network?", "budget?", "compare?", "prr_graphs?", "trees?example=generated&"],
)
def test_pages_answer_under_a_deadline_and_thresholds(page, connect):
    assert ends_in_a_finding(connect(f"/{page}{MODEL}"))


@pytest.mark.parametrize("page", ["sandwich?", "trees?", "prr_graphs?example=any&"])
def test_pages_about_the_papers_model_offer_it(page, connect):
    client = connect(f"/{page}{MODEL}")
    assert not ends_in_a_finding(client)
    assert ends_in_a_finding(client.click(client.find(PLAIN_LABEL)).settle())
    assert not {"deadline", "diffusion"} & set(client.query)


def test_one_click_mends_each_conflict(connect):
    client = connect("/?sample=figure-1")
    pick(client, "A boost makes a person", "More convincing to others")
    client.set(client.find("Method", "selectbox"), string_value="PRR-Boost").settle()
    pick(client, "How the campaign spreads", "Linear threshold")
    for remedy in ("Use β = 2", "Let boosts make people easier", "Choose the method automatically"):
        assert not ends_in_a_finding(client)
        client.click(client.find(remedy)).settle()
    assert ends_in_a_finding(client)
    assert "PRR-Boost" not in client.find("Method", "selectbox").proto.options
