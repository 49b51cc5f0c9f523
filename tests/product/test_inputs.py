"""What a build takes as its input."""

import polars as pl
import pytest

from tests.builds import Warehouse
from tests.product.checkout import publish_tables, write_deaths


@pytest.mark.parametrize("output", ["output", "."])
def test_results_inside_an_extracts_folder_are_no_input(tmp_path, output):
    warehouse = Warehouse(tmp_path / output, (tmp_path,))
    write_deaths(warehouse.output / "work" / "synthetic" / "of an earlier build", "XX")
    publish_tables(warehouse.output, "deaths")
    (warehouse.output / "report.html").write_text("<!doctype html>")
    write_deaths(tmp_path, "PT")

    warehouse.load_inputs()

    files = pl.read_parquet(warehouse.output / "work" / "readings" / "files.parquet")
    assert files["source_file"].to_list() == [f"{tmp_path.name}/PT.csv"]
