#include "client/identify/interview.hpp"

#include <charconv>

#include "text/letter_case.hpp"

namespace aipled::client {

void Interview::ask(const std::string& question,
                    const std::function<bool(const std::string&)>& accept) const {
    while (true) {
        say(question + ' ');
        std::string answer = lower_case(listen());
        answer.erase(0, answer.find_first_not_of(" \t"));
        answer.erase(answer.find_last_not_of(" \t") + 1);
        if (accept(answer)) {
            return;
        }
        say("That does not fit, or was given before. Ctrl-C gives up.\n");
    }
}

bool Interview::ask_yes(const std::string& question) const {
    bool yes = false;
    ask(question + " (y or n)", [&](const std::string& answer) {
        yes = answer == "y" || answer == "yes";
        return yes || answer == "n" || answer == "no";
    });
    return yes;
}

std::vector<unsigned> numbers_in(const std::string& answer) {
    std::vector<unsigned> numbers;
    for (std::size_t at = 0; (at = answer.find_first_not_of(" \t,x", at)) != std::string::npos;) {
        const auto read =
            std::from_chars(&answer[at], answer.data() + answer.size(), numbers.emplace_back());
        if (read.ec != std::errc{}) {
            return {0};
        }
        at = read.ptr - answer.data();
    }
    return numbers;
}

bool means_none(const std::string& answer) {
    return answer.empty() || answer == "0" || answer == "-" || answer == "none";
}

}  // namespace aipled::client
