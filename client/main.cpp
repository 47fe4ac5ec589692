#include <csignal>
#include <exception>
#include <string_view>
#include <vector>

#include "client/command_line.hpp"
#include "client/errors.hpp"
#include "client/output.hpp"

int main(int argc, char** argv) {
    using namespace aipled::client;

    // A reader that has had enough is no failure; print() reports it instead.
    std::signal(SIGPIPE, SIG_IGN);
    try {
        const std::vector<std::string_view> words(argv + 1, argv + argc);
        const auto call = parse_command_line(words);
        return call ? call->verb->work.run(*call) : exit_success;
    } catch (const UsageError& error) {
        complain(error.what());
        return exit_usage;
    } catch (const std::exception& error) {
        complain(error.what());
        return exit_failure;
    }
}
