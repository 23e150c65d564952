"""Settings of the site that `make docs` builds. tools/site_pages.py adds the generated parts."""

import sys
from pathlib import Path

import bulkflux

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tools"))

project = "bulkflux"
release = bulkflux.__version__
copyright = "the bulkflux developers"
extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.mathjax",
    "sphinx.ext.napoleon",
    "sphinx-mathjax-offline",
    "sphinx_copybutton",
    "site_pages",
]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
myst_fence_as_directive = ["math"]
smartquotes = False  # It would turn the two hyphens of an option into a dash.
default_role = "literal"  # Docstrings put code in single backticks, as Markdown does.
autodoc_typehints = "none"
autodoc_member_order = "bysource"
napoleon_google_docstring = False
napoleon_use_param = False  # Keeps several names in one entry
napoleon_use_ivar = True
napoleon_use_rtype = False
python_maximum_signature_line_length = 90

html_theme = "furo"
html_title = f"bulkflux {release}"
html_copy_source = False
html_static_path = ["style.css"]
html_css_files = ["style.css"]
copybutton_exclude = ".linenos, .gp, .go"  # Prompts and output
