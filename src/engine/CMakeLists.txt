ambit_layer(engine LINKS fmt::fmt Threads::Threads)
# It inlines all that it sees, and must not see the rare paths of its neighbours.
set_source_files_properties(decide/check.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
