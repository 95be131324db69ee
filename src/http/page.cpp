#include "http/page.h"

#include <fmt/format.h>

namespace ambit::http {
namespace {

// As the console's sign-in looks.
constexpr std::string_view kStyle =
    ":root{color-scheme:light "
    "dark;--page:#f6f7f9;--card:#fff;--line:#c4c9d2;--text:#171b23;--fault:#b42318}"
    "@media(prefers-color-scheme:dark){:root{--page:#0e1116;--card:#161a21;--line:#444c5a;--text:#"
    "e8ebf0;--fault:#fda29b}}"
    "*{box-sizing:border-box}body{font:.9rem/1.5 system-ui,sans-serif;margin:0;padding:12vh "
    "1rem;background:var(--page);color:var(--text)}"
    "main{max-width:25rem;margin:auto;padding:2rem;background:var(--card);border:1px solid "
    "var(--line);border-radius:14px;overflow-wrap:anywhere}"
    "main::before{content:'Ambit';display:block;margin-bottom:.5rem;font-weight:600}"
    "h1{font-size:1.3rem;margin:0 0 1rem}label{font-weight:600}"
    "input,button,a{font:inherit;display:block;width:100%;margin:.3rem 0 1rem;padding:.5rem "
    ".75rem;border-radius:8px}"
    "input{font-weight:400;color:inherit;background:none;border:1px solid var(--line)}"
    "button,a{margin:.5rem 0 "
    "0;border:0;background:#3b5bdb;color:#fff;font-weight:600;text-align:center;text-decoration:"
    "none;cursor:pointer}"
    "[role=alert]{color:var(--fault);font-weight:600}";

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
  return {status,
          fmt::format(R"(<!doctype html><html lang="en"><meta charset="utf-8">)"
                      R"(<meta name="viewport" content="width=device-width,initial-scale=1">)"
                      R"(<link rel="icon" href="data:,">)"
                      "<title>{0}</title><style>{1}</style><main><h1>{0}</h1>{2}</main></html>",
                      html_text(title), kStyle, content),
          "text/html; charset=utf-8",
          {{"Content-Security-Policy",
            "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; "
            "frame-ancestors 'none'"},
           {"Referrer-Policy", "same-origin"}}};
}

}  // namespace ambit::http
