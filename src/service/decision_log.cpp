#include "service/decision_log.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <condition_variable>
#include <cstring>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

#include "model/clock.h"
#include "model/json_writer.h"
#include "model/text.h"

namespace ambit::service {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds kFlushInterval{20};
constexpr std::chrono::seconds kPatienceAtStop{1};

// In the queue, a decision is this and then its texts, so that a check only copies bytes.
struct Header {
  enum Text : std::uint8_t {
    kSubjectType,
    kSubjectId,
    kAction,
    kResourceType,
    kResourceId,
    kReason,
    kCaller,
    kRevision,
    kRequestId,
    kTexts
  };

  Time time;
  std::array<std::uint32_t, kTexts> sizes;
  bool allowed;
};
using Texts = std::array<std::string_view, Header::kTexts>;

// Takes one decision off the front.
std::string next_line(std::string_view& queue) {
  Header header{};
  std::memcpy(&header, queue.data(), sizeof header);
  queue.remove_prefix(sizeof header);
  Texts texts;
  for (std::size_t i = 0; i < texts.size(); ++i) {
    texts[i] = queue.substr(0, header.sizes[i]);
    queue.remove_prefix(header.sizes[i]);
  }
  model::JsonObject line;
  line.add("time", format_time(header.time))
      .add("subject", Ref(texts[Header::kSubjectType], texts[Header::kSubjectId]).to_string())
      .add("action", texts[Header::kAction])
      .add("resource", Ref(texts[Header::kResourceType], texts[Header::kResourceId]).to_string())
      .add("decision", header.allowed)
      .add("reason", texts[Header::kReason]);
  for (const auto& [key, text] : {std::pair("caller", texts[Header::kCaller]),
                                  std::pair("revision", texts[Header::kRevision]),
                                  std::pair("request_id", texts[Header::kRequestId])}) {
    if (!text.empty()) line.add(key, text);
  }
  return line.text() + "\n";
}

// It does not block, so that a pipe that nobody reads cannot keep the thread from ending.
int open_to_append(const std::filesystem::path& path) {
  return open(path.c_str(), O_WRONLY | O_APPEND | O_CREAT | O_NONBLOCK | O_CLOEXEC, 0600);
}

}  // namespace

class DecisionLog::Core {
 public:
  Core(std::filesystem::path path, std::size_t capacity)
      : path_(std::move(path)), capacity_(capacity) {
    queue_.reserve(capacity);
    batch_.reserve(capacity);
    file_ = open_to_append(path_);
    if (file_ < 0) {
      const int cause = errno;
      throw std::system_error(cause, std::generic_category(),
                              model::quote(path_.native()) + " cannot be opened for the decisions");
    }
    thread_ = std::thread([this] { run(); });
  }
  Core(const Core&) = delete;
  Core& operator=(const Core&) = delete;

  ~Core() {
    {
      const std::scoped_lock lock(mutex_);
      stopping_ = true;
    }
    stop_.notify_one();
    thread_.join();
    close(file_);
  }

  void enqueue(const Texts& texts, bool allowed) {
    Header header{system_time(), {}, allowed};
    std::size_t size = sizeof header;
    for (std::size_t i = 0; i < texts.size(); ++i) {
      header.sizes[i] = static_cast<std::uint32_t>(texts[i].size());
      size += texts[i].size();
    }
    const std::scoped_lock lock(mutex_);
    if (queue_.size() + size > capacity_) {
      ++dropped;
      return;
    }
    queue_.append(reinterpret_cast<const char*>(&header), sizeof header);
    for (const std::string_view text : texts) queue_.append(text);
  }

  std::atomic<std::uint64_t> dropped = 0;

 private:
  void run() {
    for (bool last = false; !last;) {
      {
        std::unique_lock lock(mutex_);
        last = stop_.wait_for(lock, kFlushInterval, [this] { return stopping_.load(); });
        queue_.swap(batch_);
      }
      if (!batch_.empty() || dropped != reported_) flush();
      batch_.clear();
    }
  }

  void flush() {
    follow_rotation();
    std::string lines;
    for (std::string_view rest = batch_; !rest.empty();) lines += next_line(rest);
    dropped += static_cast<std::uint64_t>(std::ranges::count(write_lines(lines), '\n'));
    const std::uint64_t total = dropped;
    if (total == reported_) return;
    const std::string notice = fmt::format("{{\"time\":\"{}\",\"dropped\":{}}}\n",
                                           format_time(system_time()), total - reported_);
    if (write_lines(notice).empty()) reported_ = total;
  }

  // If the file was renamed or deleted, a new one takes its place.
  void follow_rotation() {
    struct stat named{};
    struct stat held{};
    if (stat(path_.c_str(), &named) == 0 && fstat(file_, &held) == 0 &&
        named.st_ino == held.st_ino && named.st_dev == held.st_dev)
      return;
    const int fresh = open_to_append(path_);
    if (fresh < 0) return;
    close(std::exchange(file_, fresh));
    torn_ = false;
  }

  // Returns what the file did not take. A line that was cut short does not spoil the next.
  std::string_view write_lines(std::string_view lines) {
    if (lines.empty() || (torn_ && !write_all("\n").empty())) return lines;
    const std::string_view rest = write_all(lines);
    const std::size_t written = lines.size() - rest.size();
    torn_ = written > 0 && lines[written - 1] != '\n';
    return rest;
  }

  std::string_view write_all(std::string_view bytes) {
    while (!bytes.empty()) {
      const ssize_t written = write(file_, bytes.data(), bytes.size());
      if (written > 0) {
        bytes.remove_prefix(static_cast<std::size_t>(written));
        last_written_ = Clock::now();
      } else if (written == 0 || (errno != EAGAIN && errno != EINTR) ||
                 (stopping_ && Clock::now() - last_written_ > kPatienceAtStop)) {
        break;
      } else {
        pollfd room{file_, POLLOUT, 0};
        poll(&room, 1, static_cast<int>(kFlushInterval.count()));
      }
    }
    return bytes;
  }

  const std::filesystem::path path_;
  const std::size_t capacity_;

  std::mutex mutex_;
  std::condition_variable stop_;
  std::atomic<bool> stopping_ = false;
  std::string queue_;

  // These are the thread's own.
  int file_ = -1;
  std::string batch_;
  std::uint64_t reported_ = 0;
  bool torn_ = false;
  Clock::time_point last_written_;
  std::thread thread_;
};

DecisionLog::DecisionLog(const std::filesystem::path& file, std::size_t queue_bytes)
    : core_(std::make_unique<Core>(file, queue_bytes)) {}

DecisionLog::~DecisionLog() = default;

void DecisionLog::record(const Request& request, const Decision& decision,
                         const Origin& origin) noexcept {
  core_->enqueue(
      {request.subject.type, request.subject.id, request.action, request.resource.type,
       request.resource.id, decision.code(), origin.caller, origin.revision, origin.request_id},
      decision.allowed());
}

std::uint64_t DecisionLog::dropped() const noexcept { return core_->dropped; }

}  // namespace ambit::service
