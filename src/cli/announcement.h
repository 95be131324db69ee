#pragma once

#include <optional>
#include <string>
#include <vector>

#include "http/address.h"
#include "http/example.h"

namespace ambit::cli {

// What a server prints once it is ready.
struct Announcement {
  struct Link {
    std::string principal;
    std::string url;
    std::string name{};
  };

  void print(bool json) const;

  std::string url{};
  http::Address address{};
  // Empty without a store.
  std::string console{};
  std::vector<Link> personas{};
  std::optional<Link> first_link{};
  std::optional<http::Example> example{};
};

}  // namespace ambit::cli
