"""A Jupyter server extension: JupyterLab saves hepnb's notebooks in their stored form.

Left alone, it would write its own Python version, timings and widget ids into them. Installing
hepnb turns the extension on, through hepnb.json beside this file. Other notebooks are not touched.
"""

from typing import Any

import nbformat

from hepnb.workflow.notebook_normalisation import normalised


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    """Jupytext replaces the contents manager while extensions load, so the work waits for start."""


async def _start_jupyter_server_extension(server: Any) -> None:
    save = server.contents_manager.save

    # A pre-save hook would come too late: by then jupytext has written the text of the .py.
    def save_in_stored_form(model: dict[str, Any], path: str = "") -> Any:
        if model.get("type") == "notebook" and "hepnb" in model["content"].get("metadata", {}):
            model = model | {"content": normalised(nbformat.from_dict(model["content"]))}
        return save(model, path)

    server.contents_manager.save = save_in_stored_form
