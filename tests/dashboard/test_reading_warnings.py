"""Doubts about a reading are on every page, and their buttons correct it."""

CUSTOMERS = b"customer_id,name,city\n1,Ada,Rome\n2,Bo,Oslo\n3,Cy,Rome"
EDGES = b"source,target\n1,2\n2,3"
WARNING = "Check the reading"


def bring(client, name, data):
    return client.upload(client.find("A list of who", "file_uploader"), name, data).settle()


def press(client, label):
    return client.click(client.find(label, "button")).settle()


def people(client):
    return client.find("People", "metric").proto.body


def test_a_header_that_was_read_as_an_edge(connect):
    client = bring(connect("/network"), "flock.csv", b"Hirte,Schaf\na,b\nb,c\nc,a")
    assert (people(client), WARNING in client.text()) == ("5", True)
    assert WARNING in client.go_to("").settle().text()
    press(client, "Use it as the header").go_to("network").settle()
    assert (people(client), WARNING in client.text()) == ("3", False)


def test_a_warning_can_be_dismissed(connect):
    client = bring(connect("/network"), "ties.csv", b"from,to\nAda,NA\nBo,NA")
    assert WARNING in client.text()
    assert WARNING not in press(client, "Keep as read").text()


def test_people_after_their_edges_become_the_node_table(connect):
    for table in (CUSTOMERS, CUSTOMERS.replace(b"customer_", b"")):  # doubted, and refused
        client = bring(bring(connect("/network"), "edges.csv", EDGES), "people.csv", table)
        text = press(client, "Use as node table").text()
        assert (people(client), "matched 3 of 3" in text, WARNING in text) == ("3", True, False)


def test_people_before_their_edges_wait_for_them(connect):
    client = press(bring(connect("/network"), "people.csv", CUSTOMERS), "Use as node table")
    assert "will be the node table" in client.text()
    text = bring(client, "edges.csv", EDGES).text()
    assert "matched 3 of 3" in text and "will be the node table" not in text
