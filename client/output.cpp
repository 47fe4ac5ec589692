#include "client/output.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "client/errors.hpp"
#include "text/printable.hpp"

namespace aipled::client {
namespace {

/// Returns an errno, or 0.
int write_all(int fd, std::string_view text) {
    while (!text.empty()) {
        const ssize_t written = write(fd, text.data(), text.size());
        if (written >= 0) {
            text.remove_prefix(written);
        } else if (errno == EAGAIN) {
            // ssh makes the descriptors that it shares with us non-blocking.
            pollfd ready{.fd = fd, .events = POLLOUT};
            poll(&ready, 1, -1);
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

/// The columns that fmt counts when it pads `text`.
std::size_t width_of(const std::string& text) {
    return 2 * text.size() - fmt::formatted_size("{:{}}", text, text.size());
}

}  // namespace

bool print(std::string_view text) {
    const int error = write_all(STDOUT_FILENO, text);
    if (error != 0 && error != EPIPE) {
        throw Failure{fmt::format("cannot write to standard output: {}", std::strerror(error))};
    }
    return error == 0;
}

void prompt(std::string_view text) {
    write_all(STDERR_FILENO, text);
}

void complain(std::string_view message) {
    prompt("ledctl: " + printable(message) + '\n');
}

void print_table(std::vector<std::vector<std::string>> rows) {
    std::vector<std::size_t> widths;
    for (auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t i = 0; i < row.size(); ++i) {
            row[i] = printable(row[i]);
            widths[i] = std::max(widths[i], width_of(row[i]));
        }
    }
    std::string text;
    for (const auto& row : rows) {
        std::string line;
        for (std::size_t i = 0; i < row.size(); ++i) {
            line += row[i] + std::string(widths[i] - width_of(row[i]) + 2, ' ');
        }
        text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
    }
    print(text);
}

}  // namespace aipled::client
