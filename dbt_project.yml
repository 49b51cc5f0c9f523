name: mortality
version: "1.0.0"
profile: mortality

model-paths: [models, python_models]
test-paths: [tests/dbt]

flags:
  send_anonymous_usage_stats: false
  log_level_file: info  # --log-level-file debug adds every statement
  skip_nodes_if_on_run_start_fails: true

on-run-start: "{{ begin_build() }}"
on-run-end: "{{ finish_build(results) }}"

models:
  mortality:
    +materialized: table
    +schema: intermediate
    staging:
      +materialized: view
      +schema: staging
    core:
      +schema: core
    marts:
      +schema: marts
      +contract:
        enforced: true

seeds:
  mortality:
    +schema: seeds
    +full_refresh: true
