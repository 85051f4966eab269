// With `relay=PORT`, each MTP operation goes to a scripted responder of the test's. relay.ts is the other end.
#pragma once
#include <string>
#include <vector>

enum class Phase : unsigned long { kNone, kRead, kWrite };

struct Relayed {
  int response;
  std::vector<unsigned long> parameters;
  std::string data;
};

// The first call connects. From then on the responder's events are broadcast, as Windows' MTP driver gives them.
Relayed relay(unsigned long operation, const std::vector<unsigned long>& parameters, Phase phase,
              const std::string& data = "");
