#pragma once

#include <openssl/types.h>

#include <memory>
#include <string>

namespace ambit::http {

// Paths of PEM files.
struct TlsFiles {
  // The server's own first, then those that sign it.
  std::string certificates;
  // Not encrypted.
  std::string key;
};

using TlsContext = std::unique_ptr<SSL_CTX, void (*)(SSL_CTX*)>;

// For a server of TLS 1.2 and later. Throws std::runtime_error, naming the file at fault.
TlsContext load_tls_context(const TlsFiles& files);

}  // namespace ambit::http
