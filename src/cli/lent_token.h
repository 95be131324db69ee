#pragma once

#include <string>

#include "service/node.h"

namespace ambit::cli {

// A token that the operator issues for the example, and revokes when the server stops.
class LentToken {
 public:
  // The node must outlive it.
  LentToken(service::Node& node, const std::string& principal);
  LentToken(const LentToken&) = delete;
  LentToken& operator=(const LentToken&) = delete;
  ~LentToken();

  const std::string& secret() const { return token_.secret; }

 private:
  service::Node& node_;
  service::Outcome::IssuedToken token_;
};

}  // namespace ambit::cli
