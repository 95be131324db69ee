# Random worlds, random questions and the naive evaluator, for any test that needs a second opinion.
# It sees only the public headers, so that it cannot borrow from the engine.
add_library(ambit_naive STATIC
  comparison.cpp
  condition_text.cpp
  condition_truth.cpp
  documents.cpp
  evaluator.cpp
  grantees.cpp
  json.cpp
  names.cpp
  question.cpp
  random_conditions.cpp
  random_entities.cpp
  random_grants.cpp
  random_questions.cpp
  random_roles.cpp
  random_rules.cpp
  random_types.cpp
  random_values.cpp
  random_world.cpp
  world.cpp)
target_include_directories(ambit_naive PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(ambit_naive PUBLIC ambit)

ambit_test(naive_tests LABEL core
  SOURCES agreement_test.cpp generator_test.cpp
  LINKS ambit_naive)
