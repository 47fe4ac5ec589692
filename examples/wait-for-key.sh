#!/bin/sh
# wait-for-key.sh [DISPLAY]: shows a prompt on an AiP1651 and prints the key that is pressed.
set -e
path=/io/aipled1/displays/$(echo "${1:-panel}" | tr - _)

call() {
    busctl "--${AIPLED_BUS:-system}" call io.aipled1 "$path" "$@"
}

call io.aipled1.Display ShowText 'sa{sv}' PUSH 0

# Before systemd 257, busctl has no way for an ordinary user to wait for a signal.
key="u 0"
while [ "$key" = "u 0" ]; do
    sleep 0.02
    key=$(call io.aipled1.Keypad GetPressed)
done
echo "key ${key#u }"

call io.aipled1.Display Clear 'a{sv}' 0
