#include <fmt/format.h>
#include <unistd.h>

#include "client/image/decode.hpp"
#include "client/input.hpp"
#include "client/signals.hpp"
#include "client/values.hpp"
#include "client/verbs/layer_writer.hpp"
#include "client/verbs/run.hpp"
#include "text/printable.hpp"

namespace aipled::client {
namespace {

template <typename... Types>
int show_once(const Invocation& call, const char* member, const Types&... content) {
    LayerWriter layer{call};
    layer.show(member, content...);
    return layer.finish();
}

/// Standard input, whose last item is shown again when the daemon restarts.
class Stream {
public:
    explicit Stream(LayerWriter& layer) : layer_(layer) {
        layer_.daemon().bus().signal_when_daemon_starts();
        succeed_when_interrupted();
    }
    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;

    Input& input() { return input_; }

    template <typename Item>
    void show(const char* member, const Item& item) {
        show_last_ = [this, member, item] { layer_.show_again(member, item); };
        layer_.show_in_stream([&] { layer_.show(member, item); });
    }

private:
    void wait_for_input() {
        pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
        while (const auto signal = layer_.daemon().bus().wait({}, &input)) {
            if (signal->member == "InterfacesRemoved") {
                layer_.check_display();
            } else if (show_last_ && !layer_.has_expired()) {
                layer_.show_in_stream(show_last_);
            }
        }
    }

    LayerWriter& layer_;
    std::function<void()> show_last_;
    Input input_{STDIN_FILENO, [this] { wait_for_input(); }};
};

int follow_lines(const Invocation& call) {
    LayerWriter layer{call};
    Stream stream{layer};
    while (const auto line = stream.input().line()) {
        // Nobody could read a line that the next one has overtaken already.
        if (!stream.input().has_line()) {
            stream.show("ShowText", *line);
        }
    }
    return layer.finish_stream();
}

int follow_frames(const Invocation& call) {
    LayerWriter layer{call};
    const Size region = layer.region();
    Stream stream{layer};
    for (Frame frame; !(frame = stream.input().bytes(region.area())).empty();) {
        if (frame.size() < region.area()) {
            throw Failure{
                fmt::format("the input ended {} bytes into a frame; a frame of {}x{} has {}",
                            frame.size(), region.width, region.height, region.area())};
        }
        stream.show("ShowFrame", frame);
    }
    return layer.finish_stream();
}

}  // namespace

int run_text(const Invocation& call) {
    return call.operands[1] == "-" && !call.ends_literally
               ? follow_lines(call)
               : show_once(call, "ShowText", call.operands[1]);
}

int run_number(const Invocation& call) {
    return show_once(call, "ShowNumber", parse_number("VALUE", call.operands[1]));
}

int run_clock(const Invocation& call) {
    return show_once(call, "ShowClock", call.operands.size() > 1 ? call.operands[1] : "");
}

int run_bar(const Invocation& call) {
    return show_once(call, "ShowBar", parse_number("PERCENT", without_percent(call.operands[1])));
}

int run_indicator(const Invocation& call) {
    return show_once(call, "ShowIndicator", call.operands[1],
                     parse_choice("STATE", call.operands[2], "on|off|blink"));
}

int run_raw(const Invocation& call) {
    return call.operands[1] == "-"
               ? follow_frames(call)
               : show_once(call, "ShowFrame", parse_hex("HEX", call.operands[1]));
}

int run_image(const Invocation& call) {
    LayerWriter layer{call};
    if (!layer.display().is_matrix()) {
        throw Failure{fmt::format("display {} has digits, and a picture needs a matrix",
                                  in_quotes(layer.display().name))};
    }
    const auto steps = load_image(
        call.operands[1],
        {.size = layer.region(), .levels = layer.display().levels, .invert = call.has("invert")});
    if (steps.size() > 1) {
        layer.show("ShowAnimation", steps);
    } else {
        layer.drop_option("repeat");
        layer.show("ShowFrame", steps.front().frame);
    }
    return layer.finish();
}

}  // namespace aipled::client
