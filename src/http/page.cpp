#include "http/page.h"

#include <fmt/format.h>

namespace ambit::http {
namespace {

constexpr std::string_view kStyle =
    ":root{color-scheme:light dark}body{font:1rem/1.5 system-ui,sans-serif;max-width:26rem;"
    "margin:4rem auto;padding:0 1rem}input,button{font:inherit;display:block;width:100%;"
    "box-sizing:border-box;margin:.25rem 0 1rem;padding:.5rem}[role=alert]{font-weight:bold}";

}  // namespace

std::string html_text(std::string_view text) {
  std::string html;
  for (const char c : text) {
    const bool is_markup = c == '<' || c == '>' || c == '&' || c == '"' || c == '\'';
    html += is_markup ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return html;
}

Response page(Status status, std::string_view title, std::string_view content) {
  return {
      status,
      fmt::format(R"(<!doctype html><html lang="en"><meta charset="utf-8">)"
                  R"(<meta name="viewport" content="width=device-width,initial-scale=1">)"
                  "<title>{0}</title><style>{1}</style><main><h1>{0}</h1>{2}</main></html>",
                  html_text(title), kStyle, content),
      "text/html; charset=utf-8",
      {{"Content-Security-Policy",
        "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; frame-ancestors 'none'"},
       {"Referrer-Policy", "same-origin"}}};
}

}  // namespace ambit::http
