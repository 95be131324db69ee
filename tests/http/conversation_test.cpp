#include "http/conversation.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <string>
#include <vector>

namespace ambit::http {
namespace {

using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;
using Phase = Conversation::Phase;

constexpr std::string_view kGet = "GET /open HTTP/1.1\r\nHost: a\r\n\r\n";
constexpr std::string_view kChunked = "Transfer-Encoding: chunked\r\n";

std::string post(std::string_view headers, std::string_view body, std::string_view key = "key") {
  return fmt::format(
      "POST /echo HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer {}\r\n"
      "Content-Type: application/json\r\n{}\r\n{}",
      key, headers, body);
}

Response echo(const Call& call) { return {.body = fmt::format("<{}>", call.request.body)}; }

Response split_header(const Call& /*call*/) { return {.headers = {{"Name", "a\r\nInjected: b"}}}; }

std::vector<std::string> statuses(std::string_view output) {
  constexpr std::string_view kStart = "HTTP/1.1 ";
  std::vector<std::string> found;
  for (std::size_t at = 0; (at = output.find(kStart, at)) != std::string_view::npos; ++at) {
    const std::string_view code = output.substr(at + kStart.size(), 3);
    if (code.find_first_not_of("0123456789") == std::string_view::npos) found.emplace_back(code);
  }
  return found;
}

// Each test runs with its input cut into pieces of the parameter's size.
class ConversationTest : public testing::TestWithParam<std::size_t> {
 protected:
  std::string say(std::string_view bytes) {
    std::string heard;
    for (std::size_t at = 0; at < bytes.size(); at += GetParam()) {
      conversation.receive(bytes.substr(at, GetParam()));
      for (; !conversation.output().empty(); conversation.sent()) heard += conversation.output();
    }
    return heard;
  }

  // Whether `bytes`, followed by a good request, get this one status and end the conversation.
  void expect_fatal(const std::string& bytes, const std::string& status) {
    Conversation fresh(api, limits);
    const std::string input = bytes + std::string(kGet);
    for (std::size_t at = 0; at < input.size(); at += GetParam()) {
      fresh.receive(std::string_view(input).substr(at, GetParam()));
    }
    EXPECT_THAT(statuses(fresh.output()), ElementsAre(status)) << bytes.substr(0, 200);
    EXPECT_THAT(fresh.output(), HasSubstr("Connection: close"));
    EXPECT_EQ(fresh.phase(), Phase::kOver);
  }

  Api api{{{"GET", "/open", Access::kAnyone, Body::kNone, echo},
           {"GET", "/split", Access::kAnyone, Body::kNone, split_header},
           {"POST", "/echo", Access::kCaller, Body::kJson, echo}},
          Snapshot(),
          ApiKey("key"),
          "http://a"};
  Limits limits{.body_bytes = 10};
  Conversation conversation{api, limits};
};

INSTANTIATE_TEST_SUITE_P(Pieces, ConversationTest, testing::Values(1, 2, 3, 7, 4096, 1 << 20));

TEST_P(ConversationTest, AnswersPipelinedRequestsInOrder) {
  const std::string heard =
      say(post("Content-Length: 3\r\n", "one") + "\r\n" +
          post(kChunked, "1\r\nt\r\n2;x=y\r\nwo\r\n0\r\n\r\n") + post(kChunked, "0\r\n\r\n"));
  EXPECT_THAT(heard, testing::MatchesRegex(".*<one>.*<two>.*<>"));
  EXPECT_EQ(conversation.requests_answered(), 3);
  EXPECT_EQ(conversation.phase(), Phase::kIdle);
}

TEST_P(ConversationTest, ATrailerIsNotAHeader) {
  const std::string heard = say(post(kChunked, "1\r\na\r\n0\r\nX-Request-ID: late\r\n\r\n"));
  EXPECT_THAT(heard, EndsWith("<a>"));
  EXPECT_THAT(heard, Not(HasSubstr("late")));
}

TEST_P(ConversationTest, NothingOfOneRequestReachesTheNext) {
  EXPECT_THAT(say(post("X-Request-ID: first\r\nContent-Length: 1\r\n", "a")), HasSubstr("first"));
  const std::string heard = say("POST /echo HTTP/1.1\r\nHost: a\r\n\r\n");
  EXPECT_THAT(heard, StartsWith("HTTP/1.1 401"));
  EXPECT_THAT(heard, Not(HasSubstr("first")));
}

TEST_P(ConversationTest, ARouteWithoutABodyIsNotGivenOne) {
  EXPECT_THAT(say("GET /open HTTP/1.1\r\nHost: a\r\nContent-Length: 1\r\n\r\na"), EndsWith("<>"));
}

TEST_P(ConversationTest, ARefusedRequestsSmallBodyIsSkipped) {
  const std::string heard = say(post("Content-Length: 3\r\n", "GET", "wrong") + std::string(kGet));
  EXPECT_THAT(statuses(heard), ElementsAre("401", "200"));
}

TEST_P(ConversationTest, AsksForTheBodyOnlyIfTheRequestIsAdmitted) {
  constexpr std::string_view kExpect = "Expect: 100-Continue\r\nContent-Length: 1\r\n";
  EXPECT_EQ(say(post(kExpect, "")), "HTTP/1.1 100 Continue\r\n\r\n");
  EXPECT_THAT(say("a"), EndsWith("<a>"));
  expect_fatal(post(kExpect, "", "wrong"), "401");
  expect_fatal(post("Expect: more\r\n", ""), "417");
}

TEST_P(ConversationTest, RefusesFramingThatCouldBeReadTwoWays) {
  for (const char* headers :
       {"Content-Length: 1\r\nContent-Length: 2\r\n", "Content-Length: -1\r\n",
        "Content-Length: +1\r\n", "Content-Length: 99999999999999999999999\r\n",
        "Content-Length : 1\r\n", "Content-Length: 5\r\nTransfer-Encoding: chunked\r\n",
        "Transfer-Encoding: chunked\r\nContent-Length: 5\r\n", "Transfer-Encoding: gzip\r\n",
        "Transfer-Encoding: gzip, chunked\r\n", "Transfer-Encoding: chunked, gzip\r\n",
        "Transfer-Encoding: gzip\r\nTransfer-Encoding: chunked\r\n", "Host: b\r\n",
        "Authorization: Bearer key\r\n", "Content-Type: text/plain\r\n", "A: b\nC: d\r\n"}) {
    expect_fatal(post(headers, "0\r\n\r\n"), "400");
  }
  for (const char* body : {"x\r\n\r\n", "1\r\nab\r\n0\r\n\r\n", "-1\r\n\r\n", "1 2\r\na\r\n",
                           "10000000000000000\r\n\r\n"}) {
    expect_fatal(post(kChunked, body), "400");
  }
  for (const char* request : {"GET /open HTTP/1.1\r\n\r\n", "GET /open HTTP/2.0\r\n\r\n",
                              "GET /open HTTP/1.0\r\nTransfer-Encoding: chunked\r\n\r\n"}) {
    expect_fatal(request, "400");
  }
}

TEST_P(ConversationTest, TheBodyLimitIsExactWithOrWithoutChunks) {
  EXPECT_THAT(say(post("Content-Length: 10\r\n", "0123456789")), EndsWith("<0123456789>"));
  EXPECT_THAT(say(post(kChunked, "5\r\n01234\r\n5\r\n56789\r\n0\r\n\r\n")), EndsWith("789>"));
  expect_fatal(post("Content-Length: 11\r\n", ""), "413");
  expect_fatal(post(kChunked, "5\r\n01234\r\n6\r\n"), "413");
}

TEST_P(ConversationTest, TheHeaderLimitIsExactAndCountsEveryLine) {
  const auto head_of = [](std::size_t size) {
    std::string head = "GET /open HTTP/1.1\r\nHost: a\r\n";
    while (head.size() < size - 100) head += "Many: small lines\r\n";
    head += "Last: ";
    return head.append(size - head.size() - 4, 'x') + "\r\n\r\n";
  };
  EXPECT_THAT(say(head_of(kHeaderBytes)), StartsWith("HTTP/1.1 200"));
  expect_fatal(head_of(kHeaderBytes + 1), "431");
  expect_fatal("GET /" + std::string(kHeaderBytes, 'a'), "431");
}

TEST_P(ConversationTest, ChunkLinesAndTrailersAreLimitedToo) {
  expect_fatal(post(kChunked, "1;" + std::string(kHeaderBytes, 'a')), "431");
  expect_fatal(post(kChunked, "0\r\nA: " + std::string(kHeaderBytes, 'a')), "431");
}

TEST_P(ConversationTest, HeadGetsTheHeadersOfGet) {
  const std::string heard = say("HEAD http://a/open?query HTTP/1.1\r\nHost: a\r\n\r\n");
  EXPECT_THAT(heard, StartsWith("HTTP/1.1 200"));
  EXPECT_THAT(heard, EndsWith("Content-Length: 2\r\n\r\n"));
}

TEST_P(ConversationTest, Http10StaysOpenOnlyIfItAsks) {
  EXPECT_THAT(say("GET /open HTTP/1.0\r\nConnection: keep-alive\r\n\r\n"),
              HasSubstr("Connection: keep-alive"));
  expect_fatal("GET /open HTTP/1.0\r\n\r\n", "200");
  expect_fatal("GET /open HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n", "200");
}

TEST_P(ConversationTest, AHeaderValueCannotStartAnotherHeader) {
  const std::string heard = say("GET /split HTTP/1.1\r\nHost: a\r\n\r\n");
  EXPECT_THAT(heard, StartsWith("HTTP/1.1 200"));
  EXPECT_THAT(heard, Not(HasSubstr("Injected")));
}

TEST_P(ConversationTest, RepliesDoNotPileUpForAClientThatDoesNotRead) {
  std::string requests;
  for (int i = 0; i < 2000; ++i) requests += kGet;
  conversation.receive(requests);
  EXPECT_LT(conversation.requests_answered(), 1000);
  while (!conversation.output().empty()) conversation.sent();
  EXPECT_EQ(conversation.requests_answered(), 2000);
}

TEST_P(ConversationTest, WindingDownFinishesTheRequestInFlight) {
  EXPECT_EQ(say(post("Content-Length: 2\r\n", "a")), "");
  conversation.wind_down();
  const std::string heard = say("b" + std::string(kGet));
  EXPECT_THAT(heard, HasSubstr("Connection: close"));
  EXPECT_THAT(heard, EndsWith("<ab>"));
  EXPECT_EQ(conversation.phase(), Phase::kOver);
}

TEST_P(ConversationTest, EmptyLinesBeginNoRequest) {
  EXPECT_EQ(say("\r\n\r\n"), "");
  conversation.time_out();
  EXPECT_EQ(conversation.output(), "");
  EXPECT_EQ(conversation.phase(), Phase::kOver);
}

}  // namespace
}  // namespace ambit::http
