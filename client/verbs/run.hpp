#pragma once

#include "client/verb.hpp"

namespace aipled::client {

// Each returns the exit status, or throws UsageError or Failure.

int run_list(const Invocation& call);
int run_status(const Invocation& call);
int run_reload(const Invocation& call);
int run_forget(const Invocation& call);

/// Sends the verb's action, and returns once that is on the wire.
int run_action(const Invocation& call);
/// The same, but with the operand "-" for each line or frame of standard input.
int run_lines(const Invocation& call);
int run_frames(const Invocation& call);

int run_layers(const Invocation& call);
int run_brightness(const Invocation& call);

int run_keys(const Invocation& call);
int run_snapshot(const Invocation& call);
int run_watch(const Invocation& call);

int run_sim_press(const Invocation& call);
int run_sim_fault(const Invocation& call);
int run_sim_chips(const Invocation& call);

int run_rules(const Invocation& call);

int run_doctor(const Invocation& call);
int run_identify(const Invocation& call);

}  // namespace aipled::client
