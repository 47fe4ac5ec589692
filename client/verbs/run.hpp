#pragma once

#include "client/verb.hpp"

namespace aipled::client {

// Each returns the exit status, or throws UsageError or Failure.

int run_list(const Invocation& call);
int run_status(const Invocation& call);
int run_reload(const Invocation& call);
int run_forget(const Invocation& call);

int run_text(const Invocation& call);
int run_number(const Invocation& call);
int run_clock(const Invocation& call);
int run_timer(const Invocation& call);
int run_bar(const Invocation& call);
int run_image(const Invocation& call);
int run_indicator(const Invocation& call);
int run_raw(const Invocation& call);

int run_clear(const Invocation& call);
int run_layers(const Invocation& call);

int run_brightness(const Invocation& call);
int run_on(const Invocation& call);
int run_off(const Invocation& call);

int run_keys(const Invocation& call);
int run_snapshot(const Invocation& call);
int run_watch(const Invocation& call);

int run_sim_press(const Invocation& call);
int run_sim_fault(const Invocation& call);
int run_sim_chips(const Invocation& call);

int run_doctor(const Invocation& call);
int run_identify(const Invocation& call);

}  // namespace aipled::client
