"""Reading starts before dbt parses this project, and only this one."""

import pytest

from tests.product.checkout import DBT, Checkout


@pytest.fixture
def checkout(tmp_path):
    return Checkout.create(tmp_path)


def test_it_starts_before_parsing_and_leaves_a_parse_error_as_it_is(checkout):
    (checkout.root / "models" / "broken.sql").write_text("select * from {{ ref('no_such_model') }}")
    printed = checkout.run(*DBT, "build", succeeds=False)
    assert "no_such_model" in printed
    assert "Traceback" not in printed
    assert (checkout.warehouse.output / "work" / "readings").is_dir()
    assert checkout.published() == {}


def test_another_project_of_the_same_name_is_left_alone(checkout, tmp_path):
    (project := tmp_path / "other").mkdir()
    (project / "dbt_project.yml").write_text(
        "{name: mortality, profile: other, flags: {send_anonymous_usage_stats: false}}"
    )
    (project / "profiles.yml").write_text("other: {target: one, outputs: {one: {type: duckdb, path: one.duckdb}}}")
    checkout.run(*DBT, "build", folder=project)
    assert not (checkout.warehouse.output / "work" / "readings").exists()
    assert not (project / "output").exists()
