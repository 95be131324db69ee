// The parts of accounts that need no store.

#include <gmock/gmock.h>

#include <array>

#include "accounts/crypto/secret_key.h"
#include "accounts/crypto/totp.h"
#include "accounts/failure.h"
#include "accounts/sso/settings.h"
#include "accounts/throttle.h"
#include "accounts/url.h"

namespace ambit::accounts {
namespace {

constexpr Time kNow{std::chrono::seconds(1'111'111'109)};
constexpr std::string_view kSeed = "12345678901234567890";

// The seed and the times are those of RFC 6238, appendix B, whose codes have two digits more.
TEST(Totp, GivesTheCodesOfItsRfc) {
  EXPECT_EQ(totp_code(kSeed, 59 / 30), "287082");
  EXPECT_EQ(totp_code(kSeed, 1'111'111'109 / 30), "081804");
  EXPECT_EQ(totp_code(kSeed, 20'000'000'000 / 30), "353130");
}

TEST(Totp, TakesNoStepTwiceAndNoPartOfACode) {
  const std::optional<std::int64_t> step = find_step(kSeed, "081804", kNow, 0);
  ASSERT_TRUE(step);
  EXPECT_FALSE(find_step(kSeed, "081804", kNow, *step));
  for (const char* code : {"", "81804", "08180", "0818040"})
    EXPECT_FALSE(find_step(kSeed, code, kNow, 0)) << code;
}

TEST(Totp, KeepsANameOutOfTheUrisSyntax) {
  EXPECT_EQ(totp_uri("foob", "A&B", "a?secret=x"),
            "otpauth://totp/A%26B:a%3Fsecret%3Dx?secret=MZXW6YQ&issuer=A%26B");
}

TEST(SecretKey, OpensOnlyWhatItSealedForThatPlace) {
  const SecretKey key = SecretKey::generate();
  const std::string sealed = key.seal("seed", "totp user:a");
  EXPECT_EQ(SecretKey::parse(key.hex()).value().open(sealed, "totp user:a"), "seed");
  EXPECT_NE(key.seal("seed", "totp user:a"), sealed);
  EXPECT_FALSE(key.open(sealed, "totp user:b"));
  EXPECT_FALSE(SecretKey::generate().open(sealed, "totp user:a"));
  for (std::size_t i = 0; i < sealed.size(); ++i) {
    std::string altered = sealed;
    altered[i] = altered[i] == 'A' ? 'B' : 'A';
    EXPECT_FALSE(key.open(altered, "totp user:a"));
    EXPECT_FALSE(key.open(sealed.substr(0, i), "totp user:a"));
  }
}

TEST(Throttle, StaysBoundedUnderAFloodAndKeepsWhomItHoldsUp) {
  LocalThrottle throttle;
  const std::array victim{Throttle::Key{"victim", kWithAnAccount}};
  for (std::int64_t i = 0; i < kWithAnAccount.free; ++i) throttle.charge(victim, kNow);
  for (std::size_t i = 0; i < 2 * LocalThrottle::kKeys; ++i)
    throttle.charge(std::array{Throttle::Key{std::to_string(i), kWithAnAccount}}, kNow);
  EXPECT_LE(throttle.size(), LocalThrottle::kKeys);
  EXPECT_THROW(throttle.charge(victim, kNow), Failure);
}

TEST(Throttle, AClockThatWasSetBackLocksNobodyOutForLong) {
  const Strikes strikes{100, kNow};
  EXPECT_THROW(strikes.require_patience(kWithAnAccount, kNow), Failure);
  EXPECT_NO_THROW(strikes.require_patience(kWithAnAccount, kNow - std::chrono::days(1)));
}

TEST(Throttle, ForgetsOneAnHourHoweverTheFailuresAreSpaced) {
  Strikes strikes;
  for (int i = 0; i < 16; ++i) strikes.add(kWithAnAccount, kNow + i * std::chrono::minutes(59));
  EXPECT_LE(strikes.count, 2);
  strikes = {};
  for (int i = 0; i < 8; ++i) strikes.add(kWithAnAccount, kNow + i * std::chrono::minutes(20));
  EXPECT_EQ(strikes.count, 6);
}

TEST(Sso, PlainHttpIsOnlyForThisMachine) {
  for (const char* url : {"https://id.example/a?b", "http://localhost", "http://127.0.0.1:9000/a",
                          "http://[::1]:9000"}) {
    EXPECT_TRUE(is_safe_url(url)) << url;
  }
  for (const char* url : {"", "https://", "http://id.example", "http://localhost.example",
                          "http://localhost:80@id.example", "http://127.0.0.1.example/",
                          "file:///a", "https://a b", "https://a\r\n"}) {
    EXPECT_FALSE(is_safe_url(url)) << url;
  }
}

}  // namespace
}  // namespace ambit::accounts
