#include "client/draw/terminal.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

#include "client/errors.hpp"
#include "client/output.hpp"
#include "client/signals.hpp"
#include "text/letter_case.hpp"

namespace aipled::client {
namespace {

constexpr std::array fatal_signals{SIGQUIT,   SIGABRT, SIGUSR1, SIGUSR2, SIGALRM, SIGXCPU, SIGXFSZ,
                                   SIGVTALRM, SIGPROF, SIGSEGV, SIGBUS,  SIGFPE,  SIGILL};

// The signal handlers' view of the one LiveScreen.
termios usual_mode;
volatile std::sig_atomic_t owns_keyboard = 0;
volatile std::sig_atomic_t was_stopped = 0;

std::string_view variable(const char* name) {
    const char* value = std::getenv(name);
    return value ? value : "";
}

/// With no locale at all, as in a container, the terminal most likely speaks UTF-8.
bool takes_utf8() {
    for (const char* name : {"LC_ALL", "LC_CTYPE", "LANG"}) {
        if (!variable(name).empty()) {
            return lower_case(variable(name)).find("utf") != std::string::npos;
        }
    }
    return true;
}

void send(std::string_view codes) {
    [[maybe_unused]] const ssize_t written = ::write(STDOUT_FILENO, codes.data(), codes.size());
}

void take_terminal() {
    // A job in the background would be stopped for changing the mode.
    const pid_t foreground = tcgetpgrp(STDIN_FILENO);
    if ((foreground <= 0 || foreground == getpgrp()) && tcgetattr(STDIN_FILENO, &usual_mode) == 0) {
        termios mode = usual_mode;
        mode.c_lflag &= ~(ICANON | ECHO);
        mode.c_cc[VMIN] = 1;
        mode.c_cc[VTIME] = 0;
        owns_keyboard = 1;
        tcsetattr(STDIN_FILENO, TCSANOW, &mode);
    }
    // No cursor, and no wrapping, which would upset the count of rows.
    send("\x1b[?25l\x1b[?7l");
}

void give_terminal_back() {
    send("\x1b[0m\x1b[?7h\x1b[?25h");
    if (owns_keyboard != 0) {
        tcsetattr(STDIN_FILENO, TCSANOW, &usual_mode);
        owns_keyboard = 0;
    }
}

void on_interruption(int /*signal*/) {
    give_terminal_back();
    _exit(exit_success);
}

void on_fatal_signal(int signal) {
    give_terminal_back();
    std::signal(signal, SIG_DFL);
    raise(signal);
}

void on_stop(int /*signal*/) {
    const int error = errno;
    give_terminal_back();
    raise(SIGSTOP);
    take_terminal();
    was_stopped = 1;
    errno = error;
}

}  // namespace

bool has_terminal() {
    return isatty(STDOUT_FILENO) != 0 && variable("TERM") != "dumb";
}

ArtStyle output_style() {
    ArtStyle style{.colour = has_terminal() && variable("NO_COLOR").empty() && takes_utf8()};
    winsize size{};
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0) {
        // A serial console reports no size.
        style.columns = size.ws_col != 0 ? size.ws_col : 80;
        style.rows = size.ws_row != 0 ? size.ws_row : 24;
    }
    return style;
}

LiveScreen::LiveScreen() {
    for (const int signal : interruptions) {
        handle_signal(signal, on_interruption);
    }
    for (const int signal : fatal_signals) {
        handle_signal(signal, on_fatal_signal);
    }
    handle_signal(SIGTSTP, on_stop);
    take_terminal();
}

LiveScreen::~LiveScreen() {
    handle_signal(SIGTSTP, SIG_DFL);
    give_terminal_back();
}

bool LiveScreen::has_keyboard() const {
    return owns_keyboard != 0;
}

void LiveScreen::draw(const std::vector<std::string>& lines) {
    if (was_stopped != 0) {
        // The shell has written below the old picture meanwhile.
        was_stopped = 0;
        rows_shown_ = 0;
        shown_.clear();
    }
    std::string picture;
    for (const std::string& line : lines) {
        picture += "\x1b[2K" + line + '\n';
    }
    if (picture != shown_) {
        const std::string up = rows_shown_ != 0 ? fmt::format("\x1b[{}A", rows_shown_) : "";
        print(up + '\r' + picture + "\x1b[J");
        shown_ = std::move(picture);
        rows_shown_ = lines.size();
    }
}

}  // namespace aipled::client
