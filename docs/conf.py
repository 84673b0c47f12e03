"""Sphinx builds the site from the README, these pages and the docstrings: `make docs`."""

import re
import shutil
from pathlib import Path

from docutils import nodes
from latex2mathml.converter import convert

project = html_title = "polargrass"
root_doc = "README"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/*.md", "docs/*.rst"]
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
myst_dmath_double_inline = False
default_role = "code"
autodoc_default_options = {"members": True, "exclude-members": "internal"}
autodoc_member_order = "bysource"
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented"
napoleon_use_ivar = True
napoleon_use_rtype = False
add_module_names = False
html_theme = "furo"
html_show_copyright = False
html_math_renderer = "mathml"  # browsers draw it themselves, so the site works offline

MATH_FONTS = "Latin Modern Math, STIX Two Math, Cambria Math, DejaVu Math TeX Gyre, math"
VERBATIM = nodes.literal | nodes.math | nodes.FixedTextElement
POWER = re.compile(r"\^(?:\(((?:[^()]|\([^()]*\))*)\)|(C\([^()]*\)|\d+|√?\w|⊥))")


def raise_powers(app, document, name):
    """Running text writes q^(n−1), which reads well as Markdown."""
    for text in list(document.findall(nodes.Text)):
        if "^" in text and not isinstance(text.parent, VERBATIM):
            plain, *rest = POWER.split(text)
            parts = [nodes.Text(plain)]
            for bracketed, bare, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
                parts += [nodes.superscript(text=bracketed or bare), nodes.Text(after)]
            text.parent.replace(text, parts)


def add_contents(app, name, source):
    """The README's tables of pages are the site's menu."""
    if name == root_doc:
        for group, rows in re.findall(r"(?m)^\| (\w+) \| \|\n((?:\|.*\n)+)", source[0]):
            pages = re.findall(r"(?m)^\| \[(.*?)\]\((.*?)\.(?:md|rst)\)", rows)
            entries = "\n".join(f"{title} <{page}>" for title, page in pages)
            source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {group}\n\n{entries}\n```\n"


def write_math(translator, node):
    block = isinstance(node, nodes.math_block)
    # The converter raises primes twice, and spaces names, bars and slashes otherwise than TeX does.
    source = re.sub(r"(\\ker|\\dim) ", r"\1\\,", node.astext()).replace("'", "′")
    markup = convert(source, display="block" if block else "inline")
    markup = re.sub(r"<mo[^>]*>(&#x000(?:7C|2F);|\||/)</mo>", r"<mtext>\1</mtext>", markup)
    markup = markup.replace("<math ", f'<math style="font-family: {MATH_FONTS}" ', 1)
    translator.body.append(f"<p>{markup}</p>" if block else markup)
    raise nodes.SkipNode


def add_front_page(app, error):
    if not error:
        shutil.copy(Path(app.outdir, "README.html"), Path(app.outdir, "index.html"))


def setup(app):
    app.add_html_math_renderer("mathml", (write_math, None), (write_math, None))
    app.connect("source-read", add_contents)
    app.connect("doctree-resolved", raise_powers)
    app.connect("build-finished", add_front_page)
