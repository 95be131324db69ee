ambit_layer(engine
  SOURCES
    construct/attributes.cpp construct/build.cpp construct/entity_fields.cpp construct/grant_parts.cpp
    construct/grants.cpp construct/references.cpp construct/role_owners.cpp construct/rules.cpp construct/site.cpp
    construct/templates.cpp construct/tree.cpp
    containers/hash.cpp containers/page_pool.cpp
    decide/bindings.cpp decide/check.cpp
    decide/decide.cpp decide/grant_step.cpp decide/resource.cpp
    decide/rule_step.cpp decide/subject.cpp
    explain/explain.cpp explain/findings.cpp explain/json.cpp explain/records.cpp
    explain/sentences.cpp explain/sight.cpp explain/summary.cpp
    filter/by_columns.cpp filter/columns.cpp filter/filter.cpp filter/json.cpp filter/predicate.cpp
    filter/regions.cpp filter/residue.cpp filter/row_rules.cpp filter/sql.cpp
    index/access.cpp index/entities.cpp index/rosters.cpp
    query/actions.cpp query/candidates.cpp query/list.cpp query/who.cpp
    hint.cpp snapshot.cpp
  LINKS fmt::fmt Threads::Threads)
