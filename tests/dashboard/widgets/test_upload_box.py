EDGES = b"from,to\nQuirin,Xaver\nXaver,Ysolde\n"


def page_whose_first_callback_is_stopped():
    import streamlit as st
    from streamlit.runtime.scriptrunner import StopException

    from kboost.dashboard.widgets.controls import upload_box

    def receive(upload):
        if "received" not in st.session_state:
            st.session_state["received"] = []
            raise StopException  # as when the browser's next message arrives
        st.session_state["received"].append(upload.name)

    upload_box("File", receive, key="file")


def test_a_file_arrives_once_even_if_its_callback_was_stopped(page_of):
    page = page_of(page_whose_first_callback_is_stopped).run()
    page.file_uploader[0].upload("edges.csv", EDGES).run()
    assert page.session_state["received"] == []
    page.run().run()
    assert page.session_state["received"] == ["edges.csv"]
    assert page.file_uploader[0].value is None and not page.exception


def test_a_message_about_a_released_file_is_ignored_and_the_box_still_works(connect):
    client = connect("/network?sample=figure-1")
    released = {"uploaded_file_info": [{"name": "edges.csv", "file_id": "released"}]}
    client.set(client.find("A list of who"), file_uploader_state_value=released)
    assert not client.exceptions
    client.upload(client.find("A list of who"), "edges.csv", EDGES).settle()
    assert "Quirin" in client.text()
