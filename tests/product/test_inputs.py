"""What a build takes as its input."""

import subprocess
import sys

import polars as pl
import pytest

from tests.builds import PROJECT, Warehouse
from tests.product.checkout import write_deaths
from tests.product.test_publish import publish_tables

LOAD = "import duckdb, warehouse.build.inputs as inputs; inputs.load_inputs(duckdb.connect())"


@pytest.mark.parametrize("output", ["output", "."])
def test_results_inside_an_extracts_folder_are_no_input(tmp_path, output):
    warehouse = Warehouse(tmp_path / output, (tmp_path,))
    write_deaths(warehouse.output / "work" / "synthetic" / "of an earlier build", "XX")
    publish_tables(warehouse.output, "deaths")
    (warehouse.output / "report.html").write_text("<!doctype html>")
    write_deaths(tmp_path, "PT")

    subprocess.run([sys.executable, "-c", LOAD], cwd=PROJECT, env=warehouse.environment, check=True)

    files = pl.read_parquet(warehouse.output / "work" / "readings" / "files.parquet")
    assert files["source_file"].to_list() == [f"{tmp_path.name}/PT.csv"]
