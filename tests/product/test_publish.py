"""Publishing and the ledger by themselves, and what the published files of a real build hold."""

import subprocess
import sys

import duckdb
import polars as pl
import pytest
from polars.testing import assert_frame_equal

from tests.builds import PROJECT
from tests.product.checkout import AWKWARD, clean_environment, finish, publish_tables, published_files, start
from warehouse.build.ledger import Ledger
from warehouse.build.plugin import _discard_if_damaged
from warehouse.errors import WarehouseError


def test_a_retired_tables_parquet_goes_and_a_users_own_stays(tmp_path):
    publish_tables(folder := tmp_path / AWKWARD, "kept", "retired")
    pl.DataFrame({"n": [1]}).write_parquet(folder / "parquet" / "mine.parquet")
    (folder / "parquet" / "damaged.parquet").write_text("not Parquet")
    publish_tables(folder, "kept")
    assert sorted(path.stem for path in (folder / "parquet").iterdir()) == ["damaged", "kept", "mine"]


def test_a_log_of_the_old_file_is_not_replayed_into_the_new(tmp_path):
    publish_tables(tmp_path, "one")
    crash = "import duckdb, os, sys; c = duckdb.connect(sys.argv[1]); c.execute('delete from marts.one'); os._exit(0)"
    subprocess.run([sys.executable, "-c", crash, tmp_path / "mortality.duckdb"], check=True)
    assert (tmp_path / "mortality.duckdb.wal").exists()
    publish_tables(tmp_path, "one")
    with duckdb.connect(tmp_path / "mortality.duckdb") as connection:
        assert connection.execute("from marts.one").fetchall() == [(1,)]


@pytest.mark.parametrize(("rows", "file_size"), [(10, 100_000), (500_000, 1_000_000)])
def test_a_disk_that_fills_while_publishing_changes_nothing(tmp_path, rows, file_size):
    publish_tables(tmp_path, "one")
    before = published_files(tmp_path)
    script = f"""
import duckdb, pathlib
from warehouse.build.publish import Table, publish
connection = duckdb.connect()
connection.execute("create schema marts; create table marts.one as select random() as n from range({rows})")
publish(connection, [Table("marts", "one", "", {{}})], pathlib.Path())
"""
    process = start([sys.executable, "-c", script], tmp_path, clean_environment(PYTHONPATH=str(PROJECT)), file_size)
    assert "WarehouseError: Could not publish" in finish(process, succeeds=False)
    assert published_files(tmp_path) == before
    assert list((tmp_path / "work").iterdir()) == []


def test_a_cut_off_work_database_is_discarded_and_one_in_use_is_not(tmp_path):
    path = tmp_path / "warehouse.duckdb"
    hold = "import duckdb, sys; c = duckdb.connect(sys.argv[1]); print(flush=True); sys.stdin.read()"
    with subprocess.Popen([sys.executable, "-c", hold, path], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        with pytest.raises(WarehouseError, match="Another program"):
            _discard_if_damaged(path)
    _discard_if_damaged(path)
    path.write_bytes(path.read_bytes()[:5000])
    _discard_if_damaged(path)
    assert not path.exists()


FACTS, MART, OTHER, TEST = "model.m.facts", "model.m.mart", "model.m.other", "test.m.sound.1f"
PARENTS = {FACTS: [], MART: [FACTS], OTHER: [], TEST: [FACTS]}


def run(folder, statuses):
    Ledger(folder).open(statuses, {TEST: [FACTS]})
    return Ledger(folder).settle(statuses, PARENTS)


def test_what_a_killed_run_started_waits_until_it_is_built(tmp_path):
    Ledger(tmp_path).open([MART, "model.m.since_deleted"], {TEST: [FACTS]})
    assert run(tmp_path, {OTHER: "success"}) == ["mart"]
    assert run(tmp_path, {MART: "success"}) == []


def test_a_model_waits_for_its_tests(tmp_path):
    assert run(tmp_path, {FACTS: "success"}) == ["sound"]
    assert run(tmp_path, {TEST: "warn"}) == []


def test_a_mart_built_on_facts_that_failed_must_be_built_again(tmp_path):
    assert run(tmp_path, {FACTS: "success", TEST: "fail", MART: "skipped"}) == ["mart", "sound"]
    assert run(tmp_path, {MART: "success"}) == ["mart", "sound"]
    assert run(tmp_path, {FACTS: "success", TEST: "pass"}) == ["mart"]
    assert run(tmp_path, {MART: "success"}) == []


def test_only_core_and_marts_are_published_and_all_is_described(synthetic):
    tables = synthetic.query("select schema_name, table_name, comment from duckdb_tables()")
    columns = synthetic.query("select table_name, column_name, comment from duckdb_columns() where not internal")
    assert set(tables["schema_name"]) == {"core", "marts"}
    assert synthetic.query("from duckdb_views() where not internal").is_empty()
    for described in (tables, columns):
        assert described.filter(pl.col("comment").fill_null("") == "").rows() == []


def test_parquet_files_equal_the_tables(synthetic):
    tables = synthetic.query("select schema_name, table_name from duckdb_tables()").rows()
    folder = synthetic.output / "parquet"
    assert sorted(path.stem for path in folder.iterdir()) == sorted(name for _, name in tables)
    for schema, name in tables:
        assert_frame_equal(
            pl.read_parquet(folder / f"{name}.parquet"), synthetic.query(f"from {schema}.{name}"), check_exact=True
        )
