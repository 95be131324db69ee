#pragma once

#include <string_view>

#include "identity.h"

namespace ambit::broker {

// `verb` is model::kPublish or model::kReceive.
bool may_use_topic(const service::Version& version, const Identity& who, std::string_view verb,
                   std::string_view topic);

// It asks for no right, so that one given later needs no new subscription: each message is judged.
bool may_subscribe(const service::Version& version, const Identity& who, std::string_view filter);

}  // namespace ambit::broker
