#pragma once

// What the daemon and `ledctl doctor` both advise.

namespace aipled::advice {

inline constexpr const char* bus_pin =
    "a display on it stops that bus until a reboot, so choose another line, or turn the bus off in "
    "config.txt";

inline constexpr const char* boot_eeprom =
    "add dtparam=spi=on to config.txt, reboot, and set device = \"/dev/spidev0.0\"";

inline constexpr const char* realtime_denied =
    "the limit allows it, so the kernel refuses it, as those with CONFIG_RT_GROUP_SCHED do: boot "
    "with rt_group_sched=0 (Linux 6.16 and later), or set the sysctl kernel.sched_rt_runtime_us=-1";

}  // namespace aipled::advice
