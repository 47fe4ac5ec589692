#include <cstdlib>
#include <sstream>

#include "../surfaces.hpp"
#include "layers/layer_stack.hpp"
#include "text/printable.hpp"
#include "type/fonts.hpp"

using namespace aipled;
using namespace std::chrono_literals;

namespace {

void require(bool holds) {
    if (!holds) {
        std::abort();
    }
}

/// A line is a letter for the content, its argument, and then "|name=value" for each option.
Request read_request(const std::string& line) {
    std::istringstream fields{line.substr(1)};
    std::string argument;
    std::getline(fields, argument, '|');
    const double number = std::strtod(argument.c_str(), nullptr);
    const std::chrono::milliseconds time{std::strtoll(argument.c_str(), nullptr, 10)};
    const Frame frame(argument.begin(), argument.end());
    const std::vector<decltype(Request::content)> contents{
        TextRequest{argument},
        NumberRequest{number},
        ClockRequest{argument},
        TimerRequest{time},
        BarRequest{number},
        FrameRequest{frame},
        AnimationRequest{{{frame, time}, {Frame(frame.size()), 20ms}}},
        IndicatorRequest{"colon", argument}};
    Request request{contents[static_cast<unsigned char>(line[0]) % contents.size()]};
    for (std::string name, value;
         std::getline(fields, name, '=') && std::getline(fields, value, '|');) {
        char* end = nullptr;
        const double parsed = std::strtod(value.c_str(), &end);
        request.options[name] = *end == '\0' ? OptionValue{parsed} : OptionValue{value};
    }
    return request;
}

void play(const Surface& surface, const std::string& calls) {
    LayerStack stack{surface, std::make_shared<Fonts>(), ""};
    Moment now{1s, 1'711'846'799s};
    std::istringstream lines{calls};
    std::string line;
    for (int count = 0; count < 8 && std::getline(lines, line) && !line.empty(); ++count) {
        try {
            stack.show(read_request(line), "", now);
        } catch (const Refusal& refusal) {
            require(printable(refusal.what()) == refusal.what());
        }
        const auto rendering = stack.render(now);
        require(rendering.picture.frame.size() == surface.width * surface.height);
        const Nanos wait = rendering.next_change.value_or(now.steady + 1s) - now.steady;
        require(wait > 0s);
        now = {now.steady + wait, now.wall + wait, count != 2};
    }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace surfaces;
    for (const auto& surface : {with_colon(), digits({0xff, 0x7f, 0xff, 0x06, 0xff}), dotted(),
                                gauge(5), matrix(16, 9, 256), matrix(24, 16)}) {
        play(surface, {reinterpret_cast<const char*>(data), size});
    }
    return 0;
}
