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


def choose(client, key, name):
    [box] = [part for part in client.parts("selectbox") if f"-{key}-" in part.proto.id]
    return client.set(box, string_value=name).settle()


def test_the_reading_is_in_words_and_can_be_swapped(connect):
    table = b"id,via\n1,\n2,1\n3,1\n4,2\n5,3"
    client = bring(connect("/network"), "cases.csv", table)
    assert "2 can convince 1" in client.text() and WARNING in client.text()
    text = press(client, "Swap").text()
    assert "1 can convince 2" in text and WARNING not in text


def test_placeholders_are_left_out_one_after_another(connect):
    table = b"from,to\nOrganic,1\nOrganic,2\nOrganic,5\nDirect,3\nDirect,4\n1,3\n2,4"
    client = press(bring(connect("/network"), "ties.csv", table), "Organic is nobody")
    press(client, "Direct is nobody")
    assert (people(client), WARNING in client.text()) == ("5", False)


def test_the_columns_of_a_node_table_and_a_log_can_be_chosen(connect):
    client = bring(connect("/network"), "edges.csv", EDGES)
    table = b"id,alias\n1,Ada\n2,Bo\n3,Cy"
    client.upload(client.find("A table with a row", "file_uploader"), "people.csv", table).settle()
    assert "Ada can convince Bo" in choose(client, "node-column-name", "alias").text()
    log = b"user,thing,shop,time\n1,x,s,1\n2,x,s,2\n1,y,s,1"
    client.upload(client.find("Or learn them", "file_uploader"), "log.csv", log).settle()
    text = press(client, "Use thing as the item").text()
    assert WARNING not in text and "the item in column" in text
    assert "one item" in choose(client, "log-column-item", "(none)").text()
