// The example interlocking with one deliberate mistake: node wrong.mjs MISTAKE OPTION...
import { Link } from "../../../examples/node-interlocking/link.js";
import { serve } from "../../../examples/node-interlocking/service.js";
import { Station } from "../../../examples/node-interlocking/station.js";

class IgnoresSilence extends Link {
  current() {
    return this.last && { ...this.last, lapses: Infinity };
  }
}

class TrustsReplay extends Link {
  repeats() {
    return false;
  }
}

class ClearsUnsecured extends Station {
  permit(route) {
    const permit = this.view.permits.get(route.signal);
    const roadHoldsIt = permit?.held_by.some((id) => !this.view.crossings.get(id)?.secured);
    return roadHoldsIt ? { aspect: "ASPECT_CAUTION", speed_kmh: route.speed_kmh } : super.permit(route);
  }
}

const [mistake] = process.argv.splice(2, 1);
serve(
  {
    "ignores-silence": { Link: IgnoresSilence, Station },
    "trusts-a-replay": { Link: TrustsReplay, Station },
    "clears-unsecured": { Link, Station: ClearsUnsecured },
  }[mistake],
);
