#include "accounts/sso/signature.h"

#include <openssl/core_names.h>
#include <openssl/ec.h>
#include <openssl/err.h>
#include <openssl/evp.h>
#include <openssl/param_build.h>
#include <openssl/rsa.h>

#include <memory>
#include <string>

#include "service/secrets.h"

namespace ambit::accounts::sso {
namespace {

using service::JsonRecord;

template <typename T>
using Owned = std::unique_ptr<T, void (*)(T*)>;

constexpr int kLeastRsaBits = 2048;
constexpr std::size_t kCoordinateBytes = 32;

const unsigned char* bytes_of(std::string_view text) {
  return reinterpret_cast<const unsigned char*>(std::to_address(text.begin()));
}

std::string member_of(const JsonRecord& key, std::string_view name) {
  std::string text = key.text(name);
  text.erase(text.find_last_not_of('=') + 1);
  return service::from_base64url(text).value_or("");
}

Owned<BIGNUM> number_of(std::string_view bytes) {
  return {BN_bin2bn(bytes_of(bytes), static_cast<int>(bytes.size()), nullptr), BN_free};
}

// Null if they make none.
Owned<EVP_PKEY> key_from(const char* type, OSSL_PARAM_BLD* parts) {
  const Owned<OSSL_PARAM> parameters(OSSL_PARAM_BLD_to_param(parts), OSSL_PARAM_free);
  const Owned<EVP_PKEY_CTX> context(EVP_PKEY_CTX_new_from_name(nullptr, type, nullptr),
                                    EVP_PKEY_CTX_free);
  EVP_PKEY* key = nullptr;
  if (parameters && context && EVP_PKEY_fromdata_init(context.get()) == 1)
    EVP_PKEY_fromdata(context.get(), &key, EVP_PKEY_PUBLIC_KEY, parameters.get());
  return {key, EVP_PKEY_free};
}

Owned<EVP_PKEY> public_key(const JsonRecord& jwk, bool is_curve) {
  const Owned<OSSL_PARAM_BLD> parts(OSSL_PARAM_BLD_new(), OSSL_PARAM_BLD_free);
  if (!parts) return {nullptr, EVP_PKEY_free};
  if (is_curve) {
    const std::string point = "\x04" + member_of(jwk, "x") + member_of(jwk, "y");
    OSSL_PARAM_BLD_push_utf8_string(parts.get(), OSSL_PKEY_PARAM_GROUP_NAME, "P-256", 0);
    OSSL_PARAM_BLD_push_octet_string(parts.get(), OSSL_PKEY_PARAM_PUB_KEY, point.data(),
                                     point.size());
    return key_from("EC", parts.get());
  }
  const Owned<BIGNUM> modulus = number_of(member_of(jwk, "n"));
  const Owned<BIGNUM> exponent = number_of(member_of(jwk, "e"));
  if (!modulus || !exponent || BN_num_bits(modulus.get()) < kLeastRsaBits)
    return {nullptr, EVP_PKEY_free};
  OSSL_PARAM_BLD_push_BN(parts.get(), OSSL_PKEY_PARAM_RSA_N, modulus.get());
  OSSL_PARAM_BLD_push_BN(parts.get(), OSSL_PKEY_PARAM_RSA_E, exponent.get());
  return key_from("RSA", parts.get());
}

// A JWT has the two numbers side by side, where OpenSSL wants DER. Empty if it is malformed.
std::string to_der(std::string_view raw) {
  const Owned<ECDSA_SIG> signature(ECDSA_SIG_new(), ECDSA_SIG_free);
  if (!signature || raw.size() != 2 * kCoordinateBytes ||
      ECDSA_SIG_set0(signature.get(), number_of(raw.substr(0, kCoordinateBytes)).release(),
                     number_of(raw.substr(kCoordinateBytes)).release()) != 1)
    return {};
  std::string der(3 * kCoordinateBytes, '\0');
  auto* end = reinterpret_cast<unsigned char*>(der.data());
  der.resize(static_cast<std::size_t>(std::max(i2d_ECDSA_SIG(signature.get(), &end), 0)));
  return der;
}

}  // namespace

bool is_signed_by(const JsonRecord& key, std::string_view algorithm, std::string_view data,
                  std::string_view signature) {
  const bool is_curve = algorithm == "ES256";
  const Owned<EVP_PKEY> known = public_key(key, is_curve);
  const std::string encoded = is_curve ? to_der(signature) : std::string(signature);
  const Owned<EVP_MD_CTX> digest(EVP_MD_CTX_new(), EVP_MD_CTX_free);
  EVP_PKEY_CTX* context = nullptr;
  const bool holds =
      known && digest &&
      EVP_DigestVerifyInit(digest.get(), &context, EVP_sha256(), nullptr, known.get()) == 1 &&
      (algorithm != "PS256" ||
       (EVP_PKEY_CTX_set_rsa_padding(context, RSA_PKCS1_PSS_PADDING) == 1 &&
        EVP_PKEY_CTX_set_rsa_pss_saltlen(context, RSA_PSS_SALTLEN_DIGEST) == 1)) &&
      EVP_DigestVerify(digest.get(), bytes_of(encoded), encoded.size(), bytes_of(data),
                       data.size()) == 1;
  ERR_clear_error();
  return holds;
}

}  // namespace ambit::accounts::sso
