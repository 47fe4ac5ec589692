#include "daemon/service/command_line.hpp"

#include <fmt/core.h>
#include <getopt.h>

#include <array>

#include "build_facts.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

constexpr const char* help = R"(Usage: aipledd [OPTION]...
Drives LED displays, so that ledctl and other programs can show things on them.
systemd runs it for you. Run it yourself to check a config, or to try one with no hardware:

  aipledd --check --config my.toml
  aipledd --user --simulate --config my.toml &
  ledctl --user watch

Options:
  --config FILE     the displays and their pins (default )" AIPLED_DEFAULT_CONFIG R"()
  --check           check the config and exit, without opening a device
  --simulate        simulate every chip; no GPIO, SPI or serial device is opened
  --user            use the session bus in place of the system bus
  --trace FILE      record every pin as a VCD file, which is written at the end;
                    it stops at 10 million edges
  --state-dir DIR   where to keep brightness, power and persistent layers
                    (default $STATE_DIRECTORY; with neither, nothing is saved)
  --debug           log each call, and which program made it
  --version         print the version
  -h, --help        print this

Chips: AiP1616, AiP1651, AiP1652, AiP1632C, AiP33092, TM1637, TM1638, TM1640 and AiP650.
SIGHUP reloads the config. "man aipled.toml" explains it.
)";

constexpr std::array<option, 10> flags{{
    {"config", required_argument, nullptr, 'c'},
    {"check", no_argument, nullptr, 'k'},
    {"simulate", no_argument, nullptr, 's'},
    {"user", no_argument, nullptr, 'u'},
    {"trace", required_argument, nullptr, 't'},
    {"state-dir", required_argument, nullptr, 'd'},
    {"debug", no_argument, nullptr, 'g'},
    {"version", no_argument, nullptr, 'v'},
    {"help", no_argument, nullptr, 'h'},
    {},
}};

/// getopt takes any unique beginning of a flag, which a later version's new flag could spoil.
bool is_shortened(std::string_view word, const option& flag) {
    return word.substr(0, word.find('=')) != fmt::format("--{}", flag.name);
}

int wrong_usage(std::string_view problem, std::string_view word) {
    fmt::print(stderr, "aipledd: {} {}; see aipledd --help\n", problem, in_quotes(word));
    return 2;
}

}  // namespace

std::variant<CommandLine, int> read_command_line(int argc, char** argv) {
    CommandLine line{.config = AIPLED_DEFAULT_CONFIG};
    if (const char* directory = std::getenv("STATE_DIRECTORY")) {
        line.state_directory = directory;
    }
    while (true) {
        const char* word = argv[optind];
        int flag = -1;
        const int letter = getopt_long(argc, argv, "+:h", flags.data(), &flag);
        if (flag >= 0 && is_shortened(word, flags.at(flag))) {
            return wrong_usage("unknown option", word);
        }
        switch (letter) {
            case -1:
                if (optind < argc) {
                    return wrong_usage("unexpected argument", argv[optind]);
                }
                return line;
            case 'c':
                line.config = optarg;
                break;
            case 'k':
                line.check = true;
                break;
            case 's':
                line.simulate = true;
                break;
            case 'u':
                line.user = true;
                break;
            case 't':
                line.trace = optarg;
                break;
            case 'd':
                line.state_directory = optarg;
                break;
            case 'g':
                line.debug = true;
                break;
            case 'v':
                fmt::print("aipledd {}\n", AIPLED_VERSION);
                return 0;
            case 'h':
                fmt::print("{}", help);
                return 0;
            case ':':
                return wrong_usage("a value must follow", word);
            default:
                return wrong_usage("unknown option", word);
        }
    }
}

}  // namespace aipled
