// Mosquitto's plugin interface, version 5. No exception leaves this file, and each is a denial.

#include <mosquitto.h>
#include <mosquitto_broker.h>
#include <mosquitto_plugin.h>

#include <algorithm>
#include <array>
#include <memory>
#include <span>

#include "guard.h"

namespace ambit::broker {
namespace {

constexpr int kInterface = 5;

struct Plugin {
  mosquitto_plugin_id_t* id;
  Guard guard;
};

Guard& guard_in(void* plugin) { return static_cast<Plugin*>(plugin)->guard; }

int on_connect(int /*event*/, void* data, void* plugin) noexcept try {
  const auto& event = *static_cast<mosquitto_evt_basic_auth*>(data);
  return guard_in(plugin).admit(event.client, event.password) ? MOSQ_ERR_SUCCESS : MOSQ_ERR_AUTH;
} catch (...) {
  return MOSQ_ERR_AUTH;
}

int on_topic(int /*event*/, void* data, void* plugin) noexcept try {
  return guard_in(plugin).allows(*static_cast<mosquitto_evt_acl_check*>(data))
             ? MOSQ_ERR_SUCCESS
             : MOSQ_ERR_ACL_DENIED;
} catch (...) {
  return MOSQ_ERR_ACL_DENIED;
}

int on_disconnect(int /*event*/, void* data, void* plugin) noexcept try {
  guard_in(plugin).forget(static_cast<mosquitto_evt_disconnect*>(data)->client);
  return MOSQ_ERR_SUCCESS;
} catch (...) {
  return MOSQ_ERR_UNKNOWN;
}

int on_tick(int /*event*/, void* /*data*/, void* plugin) noexcept try {
  guard_in(plugin).tidy();
  return MOSQ_ERR_SUCCESS;
} catch (...) {
  return MOSQ_ERR_UNKNOWN;
}

constexpr std::array<std::pair<int, MOSQ_FUNC_generic_callback>, 4> kCallbacks{
    {{MOSQ_EVT_BASIC_AUTH, on_connect},
     {MOSQ_EVT_ACL_CHECK, on_topic},
     {MOSQ_EVT_DISCONNECT, on_disconnect},
     {MOSQ_EVT_TICK, on_tick}}};

int start(mosquitto_plugin_id_t* id, void** state, std::span<const mosquitto_opt> options) try {
  std::vector<std::pair<std::string_view, std::string_view>> given;
  for (const mosquitto_opt& option : options) given.emplace_back(option.key, option.value);
  // The clean-up frees it, also after a failure below.
  *state = new Plugin{id, Guard(read_options(given))};
  for (const auto& [event, callback] : kCallbacks) {
    if (const int code = mosquitto_callback_register(id, event, callback, nullptr, *state))
      return code;
  }
  return MOSQ_ERR_SUCCESS;
} catch (const std::exception& error) {
  log_line(MOSQ_LOG_ERR, error.what());
  return MOSQ_ERR_INVAL;
}

}  // namespace
}  // namespace ambit::broker

int mosquitto_plugin_version(int supported_version_count, const int* supported_versions) {
  const std::span versions(supported_versions, static_cast<std::size_t>(supported_version_count));
  return std::ranges::count(versions, ambit::broker::kInterface) > 0 ? ambit::broker::kInterface
                                                                     : -1;
}

int mosquitto_plugin_init(mosquitto_plugin_id_t* identifier, void** userdata,
                          mosquitto_opt* options, int option_count) try {
  *userdata = nullptr;
  return ambit::broker::start(identifier, userdata,
                              {options, static_cast<std::size_t>(option_count)});
} catch (...) {
  return MOSQ_ERR_UNKNOWN;
}

int mosquitto_plugin_cleanup(void* userdata, mosquitto_opt* /*options*/, int /*option_count*/) {
  using ambit::broker::Plugin;
  const std::unique_ptr<Plugin> plugin(static_cast<Plugin*>(userdata));
  if (!plugin) return MOSQ_ERR_SUCCESS;
  for (const auto& [event, callback] : ambit::broker::kCallbacks)
    mosquitto_callback_unregister(plugin->id, event, callback, nullptr);
  return MOSQ_ERR_SUCCESS;
}
