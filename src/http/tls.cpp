#include "http/tls.h"

#include <fmt/format.h>
#include <openssl/err.h>
#include <openssl/ssl.h>

#include <stdexcept>
#include <string_view>
#include <system_error>

#include "model/text.h"

namespace ambit::http {
namespace {

// What OpenSSL met first, which is nearest to the cause.
std::string take_cause(std::string_view wanted) {
  const auto error = ERR_get_error();
  ERR_clear_error();
  if (ERR_SYSTEM_ERROR(error)) return std::generic_category().message(ERR_GET_REASON(error));
  const char* reason = ERR_reason_error_string(error);
  return fmt::format("it must be {} (OpenSSL: {})", wanted, reason ? reason : "no reason given");
}

[[noreturn]] void refuse_file(std::string_view role, const std::string& path,
                              std::string_view wanted) {
  throw std::runtime_error(fmt::format("cannot use `{}` as the TLS {}: {}", model::printable(path),
                                       role, take_cause(wanted)));
}

}  // namespace

TlsContext load_tls_context(const TlsFiles& files) {
  TlsContext owned(SSL_CTX_new(TLS_server_method()), SSL_CTX_free);
  SSL_CTX* context = owned.get();
  if (context == nullptr || SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION) != 1 ||
      SSL_CTX_set_cipher_list(context, "ECDHE+AESGCM:ECDHE+CHACHA20") != 1) {
    throw std::runtime_error("this system's OpenSSL cannot serve TLS 1.2 or later");
  }
  SSL_CTX_set_options(context, SSL_OP_NO_RENEGOTIATION);
  // Without this, an encrypted key would make OpenSSL wait at the terminal for its passphrase.
  SSL_CTX_set_default_passwd_cb(context, [](char*, int, int, void*) { return -1; });

  if (SSL_CTX_use_certificate_chain_file(context, files.certificates.c_str()) != 1) {
    refuse_file("certificate", files.certificates, "a certificate chain in PEM");
  }
  if (SSL_CTX_use_PrivateKey_file(context, files.key.c_str(), SSL_FILETYPE_PEM) != 1 ||
      SSL_CTX_check_private_key(context) != 1) {
    refuse_file("key", files.key, "the certificate's own private key, in PEM with no passphrase");
  }
  return owned;
}

}  // namespace ambit::http
