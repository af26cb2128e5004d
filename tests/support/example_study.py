"""A small study that uses every part of the studies' base, and no optional package."""

from django import forms

from core.charts import bar_chart
from rbccalc.errors import InputError
from studies import report as r
from studies.forms import FilesField, Group, RunForm
from studies.study import Study


class DoublingForm(RunForm):
    groups = [Group("Data", ["data"], folded=True)]
    number = forms.DecimalField(initial="1.25")
    data = FilesField(required=False)

    def clean(self):
        if any(file.content == b"bad" for file in self.input_files("data")):
            raise InputError("That file is bad.")


def double(run, progress):
    progress(0.5, "Doubling")
    if float(run.settings["number"]) < 0:
        raise InputError("A negative number cannot be doubled here.")
    run.save_output("working.csv", b"1,2", label="The working")
    texts = [file.read().decode() for file in run.inputs("data")]
    return {"double": 2 * float(run.settings["number"]), "texts": texts, "none": float("nan")}


def report(run):
    result = run.result
    rows = [("=1+1", result["double"]), ("<b>Missing</b>", result["none"]), ("Third", 3)]
    table = r.Table("Figures", [r.Column("Name"), r.Column("Value", r.FACTOR)], rows, screen_rows=2)
    blocks = [
        r.Tiles([r.Tile("Double", result["double"], r.PERCENT)]),
        r.Notice("Take care."),
        r.Chart("A chart", bar_chart("A chart", {"Double": result["double"]}), table),
    ]
    return r.Report(
        [
            r.Page("result", "Result", [r.Section("Doubled", blocks)]),
            r.Page("texts", "History", lambda: [r.Section("", [r.Bullets(result["texts"])])]),
        ]
    )


DOUBLING = Study(
    "doubling",
    "Doubling",
    "Doubles a number.",
    "Examples",
    DoublingForm,
    double,
    report,
    needs_extra=False,
    one_click="Double four",
    one_click_settings={"number": 4},
)
