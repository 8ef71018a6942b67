import { Link } from "./link.js";
import { serve } from "./service.js";
import { Station } from "./station.js";

serve({ Link, Station });
