// What the layers beneath throw, as replies.
#pragma once

#include "admin/refusal.h"
#include "http/message.h"
#include "http/route.h"

namespace ambit::http {

Status status_of(admin::Refusal::Kind kind) noexcept;

// For what only a server with a store can do.
Refusal lack_of_store();

// A 401. `code` is a literal.
Response challenge(std::string_view code, const std::string& sentence);
// With `Retry-After`.
Response retry_soon(const Refusal& refusal);

// To be called in a `catch`. The cause of a failure goes to the log, and not to the caller.
Response response_to_exception(const Route& route);

}  // namespace ambit::http
