// A board with no speed limit: a pin takes 1 ns, and a delay is 1 us shorter than was asked for.
// It reads frames from standard input, and prints what happens on its pins.

#pragma once
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>

enum { LOW, HIGH };
enum { INPUT, OUTPUT, INPUT_PULLUP };

inline unsigned long long nanoseconds = 0;
inline bool mayReceive = false;

inline void pinMode(uint8_t, int) { nanoseconds++; }
inline void digitalWrite(uint8_t pin, int level) { printf("%llu pin %d %d\n", ++nanoseconds, pin, level); }
inline int digitalRead(uint8_t pin) { return printf("%llu read %d\n", ++nanoseconds, pin) < 0; }
inline void delayMicroseconds(unsigned count) { nanoseconds += 1000 * (count - 1); }
inline uint32_t micros() { return (nanoseconds += 50) / 1000; }

inline struct {
  void begin(uint32_t) {}
  void write(uint8_t) {}
  // One frame for each turn of the loop, as flow control would allow.
  int read() {
    if (!mayReceive) return -1;
    int next = getchar();
    if (next == EOF) exit(0);
    mayReceive = next != 0;
    return next;
  }
} Serial;

void setup();
void loop();

int main() {
  for (setup();; loop()) mayReceive = true;
}
