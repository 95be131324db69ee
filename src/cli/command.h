#pragma once

#include <cstdint>
#include <memory>

#include "cli/options.h"

namespace ambit::cli {

enum class Exit : std::uint8_t {
  kSuccess = 0,   // Or allowed
  kDenied = 1,    // Or a failed test
  kBadInput = 2,  // Or any other error
};

class Command {
 public:
  virtual ~Command() = default;

  virtual void declare(Options& options) = 0;
  // Runs once the options are parsed. An exception's message is printed, and the exit is kBadInput.
  virtual Exit run() = 0;

  // Set by `--json`, which every command takes. Errors are then printed as JSON too.
  bool json = false;
};

std::unique_ptr<Command> account_connect_command();
std::unique_ptr<Command> account_recover_command();
std::unique_ptr<Command> actions_command();
std::unique_ptr<Command> audit_list_command();
std::unique_ptr<Command> audit_prune_command();
std::unique_ptr<Command> audit_verify_command();
std::unique_ptr<Command> backup_command();
std::unique_ptr<Command> change_command();
std::unique_ptr<Command> check_command();
std::unique_ptr<Command> diff_command();
std::unique_ptr<Command> emergency_end_command();
std::unique_ptr<Command> emergency_list_command();
std::unique_ptr<Command> emergency_open_command();
std::unique_ptr<Command> explain_command();
std::unique_ptr<Command> export_command();
std::unique_ptr<Command> filter_command();
std::unique_ptr<Command> import_command();
std::unique_ptr<Command> init_command();
std::unique_ptr<Command> list_command();
std::unique_ptr<Command> migrate_command();
std::unique_ptr<Command> restore_command();
std::unique_ptr<Command> serve_command();
std::unique_ptr<Command> summary_command();
std::unique_ptr<Command> test_command();
std::unique_ptr<Command> token_create_command();
std::unique_ptr<Command> token_list_command();
std::unique_ptr<Command> token_revoke_command();
std::unique_ptr<Command> validate_command();
std::unique_ptr<Command> who_command();

}  // namespace ambit::cli
