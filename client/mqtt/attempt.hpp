#pragma once

#include <mosquitto.h>

#include <atomic>
#include <string>

#include "client/mqtt/settings.hpp"
#include "system/descriptor.hpp"
#include "system/handle.hpp"

namespace aipled::client::mqtt {

using Client = Handle<mosquitto, mosquitto_destroy>;

/// One try at connecting, up to the broker's answer. It needs a thread of its own: libmosquitto
/// blocks in the name lookup however it is called, and sends MQTT 5's limit on a packet's size only
/// from the call that blocks in connect() too.
class Attempt {
public:
    explicit Attempt(Settings settings);

    /// May take minutes. Its last step makes `done` readable.
    void run() noexcept;
    int done() const { return done_.get(); }
    bool is_over() const { return is_over_; }

    /// Once it is over: the connected client, or null with the cause and what to do in `trouble`.
    Client client;
    std::string trouble;

private:
    void set_up(mosquitto* fresh);
    void await_answer(mosquitto* fresh);
    void check(int result) const;

    Settings settings_;
    Descriptor done_;
    std::atomic<bool> is_over_ = false;
    /// The reason code of the broker's CONNACK.
    int answer_ = -1;
    std::string first_error_;
};

}  // namespace aipled::client::mqtt
