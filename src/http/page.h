// The few HTML pages, which have no script and load nothing.
#pragma once

#include <string>
#include <string_view>

#include "http/message.h"

namespace ambit::http {

// Safe in text, and in an attribute between double quotes.
std::string html_text(std::string_view text);

// `title` is text, and `content` HTML.
Response page(Status status, std::string_view title, std::string_view content);

}  // namespace ambit::http
