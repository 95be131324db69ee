ambit_layer(engine
  SOURCES
    construct/attributes.cpp construct/build.cpp construct/entity_fields.cpp construct/grant_parts.cpp
    construct/grants.cpp construct/references.cpp construct/role_owners.cpp construct/rules.cpp construct/site.cpp
    construct/templates.cpp construct/tree.cpp
    containers/hash.cpp containers/page_pool.cpp
    decide/bindings.cpp decide/check.cpp
    decide/decide.cpp decide/grant_step.cpp decide/resource.cpp
    decide/rule_step.cpp decide/subject.cpp
    index/access.cpp index/entities.cpp index/rosters.cpp
    query/candidates.cpp query/list.cpp query/who.cpp
    hint.cpp snapshot.cpp
  LINKS fmt::fmt Threads::Threads)
