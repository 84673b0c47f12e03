"""What a real Jupyter kernel is sent."""

import base64

import pytest
from jupyter_client.manager import start_new_kernel

PLOTS = {
    "weights": "pg.line_code('hermitian', 4, 2).weight_distribution()",
    "comparison": "pg.studies.compare('hermitian:4-5:2')",
    "error_rates": "pg.studies.simulate('hermitian:4:2', [0.3, 0.4], max_words=50)",
}
LONG_WORK = {
    "Weights": "code.weight_distribution()",
    "Weights of the dual": "code.dual_weight_distribution()",
    "Minimum distance": "pg.LinearCode(code.G).minimum_distance()",
    "Simulating": "pg.studies.simulate(code, 0.1, max_words=10)",
    "Exporting": "pg.export(code, io.StringIO(), 'gap')",
    "Encoding": "pg.encode_file(io.BytesIO(b'data'), box := io.BytesIO(), code)",
    "Decoding": "pg.decode_file(io.BytesIO(box.getvalue()), io.BytesIO())",
}


@pytest.fixture(scope="module")
def cell():
    """Runs code, and gives what the kernel shows: [(kind of message, its content)]."""
    manager, client = start_new_kernel(kernel_name="python3", startup_timeout=120)

    def run(source):
        seen = []
        reply = client.execute_interactive(source, output_hook=seen.append, timeout=300)
        assert reply["content"]["status"] == "ok", reply["content"]
        return [
            (message["msg_type"], content.get("data") or content["text"])
            for message in seen
            if "data" in (content := message["content"]) or content.get("name") == "stdout"
        ]

    run("import io, sys, polargrass as pg; code = pg.line_code('hermitian', 4, 2)")
    yield run
    client.stop_channels()
    manager.shutdown_kernel(now=True)


@pytest.mark.parametrize("plot", PLOTS)
def test_a_plot_is_shown_once_as_a_picture(cell, plot):
    shown = cell(f"pg.studies.plot_{plot}({PLOTS[plot]})")
    (picture,) = [data["image/png"] for _, data in shown if "image/png" in data]
    assert base64.b64decode(picture).startswith(b"\x89PNG")


def test_long_work_shows_a_bar_and_takes_it_away(cell):
    assert cell("_ = code.weight_distribution()") == []
    cell("pg.base.notebook._PATIENCE = 0")
    for description, call in LONG_WORK.items():
        (kind, first), *_, last = cell(f"_ = {call}")
        assert kind == "display_data"
        assert first["text/plain"].startswith(f"{description}: ")
        assert "<progress" in first["text/html"]
        assert last == ("update_display_data", {"text/plain": ""})
    assert cell("_ = code.weight_distribution(progress=max)") == []


def test_an_export_can_be_printed(cell):
    shown = cell("pg.export(code, sys.stdout, 'gap', progress=max)")
    assert "G := " in "".join(text for kind, text in shown if kind == "stream")
