{# dbt's own drops every model's backup without asking whether there is one, at a fifth of the cost of a small model. #}
{% macro drop_relation_if_exists(relation) %}
    {% if relation is not none and load_cached_relation(relation) is not none %}
        {% do adapter.drop_relation(relation) %}
    {% endif %}
{% endmacro %}
