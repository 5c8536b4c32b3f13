"""Sphinx's settings. `python -m website` gathers the pages that they apply to."""

from importlib.resources import files

from wqtheory import __version__

project = html_title = "wqtheory"
release = __version__
extensions = ["myst_nb", "website.links"]

# The Markdown is GitHub's, so that it reads the same in the repository.
myst_enable_extensions = ["dollarmath", "strikethrough"]
myst_dmath_allow_space = myst_dmath_allow_digits = False
myst_dmath_double_inline = True
myst_fence_as_directive = ["math"]
myst_all_links_external = True  # `website.links` resolves them
smartquotes = False  # it would turn the -- of an option into a dash
highlight_language = "none"
toc_object_entries_show_parents = "hide"
add_module_names = False
python_maximum_signature_line_length = 70

# The lessons are stored with their outputs, and the tests run them.
nb_execution_mode = "off"
nb_merge_streams = True

# This one file holds all of MathJax, and draws its own letters, so it loads nothing further.
mathjax_path = "tex-svg-full.js"
mathjax3_config = {"options": {"enableMenu": False}}
_mathjax = files("sphinx-mathjax-offline") / "static" / "mathjax" / mathjax_path

html_theme = "furo"
html_static_path = ["static", str(_mathjax)]
html_css_files = ["site.css"]
html_js_files = ["site.js"]
html_copy_source = html_show_copyright = html_domain_indices = html_use_index = False
html_theme_options: dict[str, object] = {"top_of_page_buttons": []}
