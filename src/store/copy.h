#pragma once

#include "store/store.h"

namespace ambit::store {

// Replaces all that `to` has with all that `from` has, whatever their databases. It does not
// commit.
void copy(Reader& from, Writer& to, const Progress& progress = {});

}  // namespace ambit::store
