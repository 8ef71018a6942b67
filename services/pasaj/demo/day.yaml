# The passenger trains over line.yaml, as `pasaj timetable GTFS line.yaml --date 2026-03-11` gives them.
# Derived from the 2025-26 timetable published by S.C. Informatica Feroviară S.A. on data.gov.ro, as exported to
# GTFS by github.com/vasile/data.gov.ro-gtfs-exporter (MIT). Keep this credit and day.LICENSE with any copy.
# Times are interpolated between stops. Speeds and lengths are not the timetable's.
# The trains of 2026-03-11. Times are seconds since that day's midnight.
format: 1
duration_s: 124080
trains:
  - {id: "5032", track: "II", direction: down, at: 16914, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 17100},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 17880}]}
  - {id: "16565", track: "I", direction: up, at: 17556, speed_kmh: 140, length_m: 200}
  - {id: "5011", track: "I", direction: up, at: 18188, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 18360},
             {station: "Periș", track: "P3", dwell_s: 30, until: 19440}]}
  - {id: "5081", track: "I", direction: up, at: 18668, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 18840}]}
  - {id: "5010", track: "II", direction: down, at: 19734, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 19920},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 20700}]}
  - {id: "10064", track: "II", direction: down, at: 20274, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 20460},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 21120}]}
  - {id: "1571", track: "I", direction: up, at: 20512, speed_kmh: 140, length_m: 200}
  - {id: "11552", track: "II", direction: down, at: 20874, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 21060},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 21600}]}
  - {id: "5034", track: "II", direction: down, at: 21354, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 22620},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 23340}]}
  - {id: "3021", track: "I", direction: up, at: 21368, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 21900},
             {station: "Periș", track: "P3", dwell_s: 30, until: 22620}]}
  - {id: "16561", track: "I", direction: up, at: 21648, speed_kmh: 140, length_m: 200}
  - {id: "16560", track: "II", direction: down, at: 22114, speed_kmh: 140, length_m: 200}
  - {id: "1735", track: "I", direction: up, at: 22836, speed_kmh: 140, length_m: 200}
  - {id: "5080", track: "II", direction: down, at: 23772, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B4", dwell_s: 30, until: 24300}]}
  - {id: "11751", track: "I", direction: up, at: 23820, speed_kmh: 140, length_m: 200}
  - {id: "551", track: "I", direction: up, at: 23920, speed_kmh: 140, length_m: 200}
  - {id: "5025", track: "II", direction: down, at: 23994, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 24180},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 24780}]}
  - {id: "11531", track: "I", direction: up, at: 24348, speed_kmh: 140, length_m: 200}
  - {id: "5030", track: "II", direction: down, at: 24534, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 25080},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 25740}]}
  - {id: "561", track: "I", direction: up, at: 24940, speed_kmh: 140, length_m: 200}
  - {id: "1628", track: "II", direction: down, at: 24994, speed_kmh: 140, length_m: 200}
  - {id: "3022", track: "II", direction: down, at: 25434, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 25980},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 26640}]}
  - {id: "10021", track: "I", direction: up, at: 25440, speed_kmh: 140, length_m: 200}
  - {id: "5002", track: "II", direction: down, at: 25692, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B4", dwell_s: 30, until: 26220}]}
  - {id: "11761", track: "I", direction: up, at: 26062, speed_kmh: 140, length_m: 200}
  - {id: "11028", track: "II", direction: down, at: 26274, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 26460},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 27180}]}
  - {id: "535", track: "I", direction: up, at: 26928, speed_kmh: 140, length_m: 200}
  - {id: "10069", track: "II", direction: down, at: 26934, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 27480},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 28080}]}
  - {id: "11632", track: "II", direction: down, at: 27114, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 27300},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 27780}]}
  - {id: "10701", track: "I", direction: up, at: 27848, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 28020},
             {station: "Periș", track: "P3", dwell_s: 30, until: 28560}]}
  - {id: "572", track: "II", direction: down, at: 28302, speed_kmh: 140, length_m: 200}
  - {id: "11533", track: "I", direction: up, at: 28488, speed_kmh: 140, length_m: 200}
  - {id: "1638", track: "II", direction: down, at: 28678, speed_kmh: 140, length_m: 200}
  - {id: "10050", track: "II", direction: down, at: 28794, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 28980},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 29520}]}
  - {id: "5012", track: "II", direction: down, at: 29694, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 30840},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 32040}]}
  - {id: "3023", track: "I", direction: up, at: 29768, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 30360},
             {station: "Periș", track: "P3", dwell_s: 30, until: 31080}]}
  - {id: "11030", track: "II", direction: down, at: 29934, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 30120},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 31200}]}
  - {id: "1580", track: "I", direction: up, at: 30008, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 30180}]}
  - {id: "1650", track: "II", direction: down, at: 30642, speed_kmh: 140, length_m: 200}
  - {id: "1573", track: "I", direction: up, at: 31312, speed_kmh: 140, length_m: 200}
  - {id: "538", track: "II", direction: down, at: 31474, speed_kmh: 140, length_m: 200}
  - {id: "10056", track: "II", direction: down, at: 31914, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 32100},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 32640}]}
  - {id: "11631", track: "I", direction: up, at: 32108, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 32280},
             {station: "Periș", track: "P3", dwell_s: 30, until: 32760}]}
  - {id: "16579", track: "I", direction: up, at: 33336, speed_kmh: 140, length_m: 200}
  - {id: "3024", track: "II", direction: down, at: 33474, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 33660},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 34380}]}
  - {id: "10051", track: "I", direction: up, at: 33788, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 33960},
             {station: "Periș", track: "P3", dwell_s: 30, until: 34560}]}
  - {id: "11029", track: "I", direction: up, at: 34208, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 34380},
             {station: "Periș", track: "P3", dwell_s: 30, until: 35100}]}
  - {id: "10700", track: "II", direction: down, at: 34314, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 34860},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 35400}]}
  - {id: "5013", track: "I", direction: up, at: 34628, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 34800},
             {station: "Periș", track: "P3", dwell_s: 30, until: 35580}]}
  - {id: "10057", track: "I", direction: up, at: 35168, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 35340},
             {station: "Periș", track: "P3", dwell_s: 30, until: 35940}]}
  - {id: "1630", track: "II", direction: down, at: 35758, speed_kmh: 140, length_m: 200}
  - {id: "1621", track: "I", direction: up, at: 35768, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 35940}]}
  - {id: "10075", track: "I", direction: up, at: 36488, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 36660},
             {station: "Periș", track: "P3", dwell_s: 30, until: 37260}]}
  - {id: "11633", track: "I", direction: up, at: 36968, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 37140},
             {station: "Periș", track: "P3", dwell_s: 30, until: 37680}]}
  - {id: "11066", track: "II", direction: down, at: 37254, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 37440},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 38100}]}
  - {id: "10061", track: "II", direction: down, at: 37914, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 38100},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 38700}]}
  - {id: "16575", track: "I", direction: up, at: 38148, speed_kmh: 140, length_m: 200}
  - {id: "10072", track: "II", direction: down, at: 38995, speed_kmh: 140, length_m: 200}
  - {id: "11032", track: "II", direction: down, at: 39234, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 39420},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 40080}]}
  - {id: "11762", track: "II", direction: down, at: 39942, speed_kmh: 140, length_m: 200}
  - {id: "16567", track: "I", direction: up, at: 39948, speed_kmh: 140, length_m: 200}
  - {id: "1653", track: "I", direction: up, at: 40840, speed_kmh: 140, length_m: 200}
  - {id: "16564", track: "II", direction: down, at: 40858, speed_kmh: 140, length_m: 200}
  - {id: "552", track: "II", direction: down, at: 41262, speed_kmh: 140, length_m: 200}
  - {id: "16021", track: "I", direction: up, at: 41448, speed_kmh: 140, length_m: 200}
  - {id: "3002", track: "II", direction: down, at: 41694, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 41880},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 42420}]}
  - {id: "1572", track: "II", direction: down, at: 42487, speed_kmh: 140, length_m: 200}
  - {id: "5014", track: "II", direction: down, at: 42954, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 44880},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 45600}]}
  - {id: "1661", track: "I", direction: up, at: 43240, speed_kmh: 140, length_m: 200}
  - {id: "10022", track: "II", direction: down, at: 43450, speed_kmh: 140, length_m: 200}
  - {id: "16569", track: "I", direction: up, at: 43848, speed_kmh: 140, length_m: 200}
  - {id: "1660", track: "II", direction: down, at: 43915, speed_kmh: 140, length_m: 200}
  - {id: "11752", track: "II", direction: down, at: 44202, speed_kmh: 140, length_m: 200}
  - {id: "5085", track: "I", direction: up, at: 44288, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 44460}]}
  - {id: "10053", track: "I", direction: up, at: 44768, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 45360},
             {station: "Periș", track: "P3", dwell_s: 30, until: 45960}]}
  - {id: "16566", track: "II", direction: down, at: 44794, speed_kmh: 140, length_m: 200}
  - {id: "531", track: "I", direction: up, at: 45108, speed_kmh: 140, length_m: 200}
  - {id: "10703", track: "I", direction: up, at: 45728, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 45900},
             {station: "Periș", track: "P3", dwell_s: 30, until: 46440}]}
  - {id: "11031", track: "I", direction: up, at: 46088, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 46260},
             {station: "Periș", track: "P3", dwell_s: 30, until: 46980}]}
  - {id: "11067", track: "I", direction: up, at: 46448, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 46620},
             {station: "Periș", track: "P3", dwell_s: 30, until: 47340}]}
  - {id: "11532", track: "II", direction: down, at: 46510, speed_kmh: 140, length_m: 200}
  - {id: "5031", track: "I", direction: up, at: 46808, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 46980},
             {station: "Periș", track: "P3", dwell_s: 30, until: 48480}]}
  - {id: "16568", track: "II", direction: down, at: 47218, speed_kmh: 140, length_m: 200}
  - {id: "16571", track: "I", direction: up, at: 47448, speed_kmh: 140, length_m: 200}
  - {id: "10065", track: "II", direction: down, at: 47574, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 48600},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 49320}]}
  - {id: "1645", track: "I", direction: up, at: 47868, speed_kmh: 140, length_m: 200}
  - {id: "347", track: "II", direction: down, at: 47938, speed_kmh: 140, length_m: 200}
  - {id: "5082", track: "II", direction: down, at: 48372, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B4", dwell_s: 30, until: 48900}]}
  - {id: "10023", track: "I", direction: up, at: 48420, speed_kmh: 140, length_m: 200}
  - {id: "1575", track: "I", direction: up, at: 48892, speed_kmh: 140, length_m: 200}
  - {id: "5015", track: "I", direction: up, at: 49448, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 49620},
             {station: "Periș", track: "P3", dwell_s: 30, until: 50700}]}
  - {id: "1633", track: "I", direction: up, at: 50028, speed_kmh: 140, length_m: 200}
  - {id: "11534", track: "II", direction: down, at: 50470, speed_kmh: 140, length_m: 200}
  - {id: "16573", track: "I", direction: up, at: 50808, speed_kmh: 140, length_m: 200}
  - {id: "16570", track: "II", direction: down, at: 51083, speed_kmh: 140, length_m: 200}
  - {id: "10062", track: "II", direction: down, at: 51654, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 51840},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 52500}]}
  - {id: "1655", track: "I", direction: up, at: 51760, speed_kmh: 140, length_m: 200}
  - {id: "11535", track: "I", direction: up, at: 52248, speed_kmh: 140, length_m: 200}
  - {id: "10067", track: "I", direction: up, at: 52988, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 53160},
             {station: "Periș", track: "P3", dwell_s: 30, until: 54180}]}
  - {id: "3025", track: "I", direction: up, at: 53948, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 54120},
             {station: "Periș", track: "P3", dwell_s: 30, until: 55260}]}
  - {id: "1652", track: "II", direction: down, at: 54342, speed_kmh: 140, length_m: 200}
  - {id: "1657", track: "I", direction: up, at: 54640, speed_kmh: 140, length_m: 200}
  - {id: "3004", track: "II", direction: down, at: 54654, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 54840},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 55380}]}
  - {id: "3003", track: "I", direction: up, at: 55208, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 55380},
             {station: "Periș", track: "P3", dwell_s: 30, until: 55920}]}
  - {id: "10063", track: "I", direction: up, at: 55688, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 56220},
             {station: "Periș", track: "P3", dwell_s: 30, until: 57720}]}
  - {id: "10071", track: "I", direction: up, at: 55912, speed_kmh: 140, length_m: 200}
  - {id: "10702", track: "II", direction: down, at: 56334, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 56580},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 57180}]}
  - {id: "5087", track: "I", direction: up, at: 56468, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 56640}]}
  - {id: "11537", track: "I", direction: up, at: 57048, speed_kmh: 140, length_m: 200}
  - {id: "5016", track: "II", direction: down, at: 57414, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 57600},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 58200}]}
  - {id: "11033", track: "I", direction: up, at: 57608, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 57780},
             {station: "Periș", track: "P3", dwell_s: 30, until: 59220}]}
  - {id: "346", track: "I", direction: up, at: 58248, speed_kmh: 140, length_m: 200}
  - {id: "11034", track: "II", direction: down, at: 58374, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 58560},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 59640}]}
  - {id: "5017", track: "I", direction: up, at: 58868, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 59040},
             {station: "Periș", track: "P3", dwell_s: 30, until: 59700}]}
  - {id: "11763", track: "I", direction: up, at: 58871, speed_kmh: 140, length_m: 200}
  - {id: "1634", track: "II", direction: down, at: 59158, speed_kmh: 140, length_m: 200}
  - {id: "1663", track: "I", direction: up, at: 59716, speed_kmh: 140, length_m: 200}
  - {id: "532", track: "II", direction: down, at: 59843, speed_kmh: 140, length_m: 200}
  - {id: "11551", track: "I", direction: up, at: 60248, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 60420},
             {station: "Periș", track: "P3", dwell_s: 30, until: 60960}]}
  - {id: "10052", track: "II", direction: down, at: 60474, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 60660},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 61260}]}
  - {id: "3027", track: "I", direction: up, at: 60668, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 60840},
             {station: "Periș", track: "P3", dwell_s: 30, until: 62220}]}
  - {id: "1635", track: "I", direction: up, at: 61028, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 61260}]}
  - {id: "11634", track: "II", direction: down, at: 61134, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 61320},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 61860}]}
  - {id: "11753", track: "I", direction: up, at: 61860, speed_kmh: 140, length_m: 200}
  - {id: "5027", track: "I", direction: up, at: 62048, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 62220},
             {station: "Periș", track: "P3", dwell_s: 30, until: 62880}]}
  - {id: "3028", track: "II", direction: down, at: 62094, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 62700},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 64200}]}
  - {id: "10058", track: "II", direction: down, at: 62334, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 62520},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 63060}]}
  - {id: "5019", track: "I", direction: up, at: 62468, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 62640},
             {station: "Periș", track: "P3", dwell_s: 30, until: 63300}]}
  - {id: "1574", track: "II", direction: down, at: 63235, speed_kmh: 140, length_m: 200}
  - {id: "11636", track: "II", direction: down, at: 63294, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 63480},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 64020}]}
  - {id: "553", track: "I", direction: up, at: 63340, speed_kmh: 140, length_m: 200}
  - {id: "10705", track: "I", direction: up, at: 63848, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 64020},
             {station: "Periș", track: "P3", dwell_s: 30, until: 64560}]}
  - {id: "571", track: "I", direction: up, at: 64540, speed_kmh: 140, length_m: 200}
  - {id: "3029", track: "I", direction: up, at: 64808, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 64980},
             {station: "Periș", track: "P3", dwell_s: 30, until: 65700}]}
  - {id: "5018", track: "II", direction: down, at: 65154, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 65340},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 66060}]}
  - {id: "10055", track: "I", direction: up, at: 65228, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 65460},
             {station: "Periș", track: "P3", dwell_s: 30, until: 66120}]}
  - {id: "11036", track: "II", direction: down, at: 65634, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 65820},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 66480}]}
  - {id: "5021", track: "I", direction: up, at: 66608, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 67140},
             {station: "Periș", track: "P3", dwell_s: 30, until: 67800}]}
  - {id: "534", track: "II", direction: down, at: 66658, speed_kmh: 140, length_m: 200}
  - {id: "472", track: "I", direction: up, at: 66864, speed_kmh: 140, length_m: 200}
  - {id: "1654", track: "II", direction: down, at: 67002, speed_kmh: 140, length_m: 200}
  - {id: "11035", track: "I", direction: up, at: 67568, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 67740},
             {station: "Periș", track: "P3", dwell_s: 30, until: 68460}]}
  - {id: "10054", track: "II", direction: down, at: 67614, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 67800},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 68400}]}
  - {id: "10059", track: "I", direction: up, at: 68048, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 68220},
             {station: "Periș", track: "P3", dwell_s: 30, until: 68820}]}
  - {id: "10024", track: "II", direction: down, at: 68650, speed_kmh: 140, length_m: 200}
  - {id: "402", track: "I", direction: up, at: 69543, speed_kmh: 140, length_m: 200}
  - {id: "11536", track: "II", direction: down, at: 69814, speed_kmh: 140, length_m: 200}
  - {id: "5037", track: "I", direction: up, at: 69908, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 70380},
             {station: "Periș", track: "P3", dwell_s: 30, until: 71100}]}
  - {id: "3030", track: "II", direction: down, at: 69954, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 70140},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 70800}]}
  - {id: "1637", track: "I", direction: up, at: 70128, speed_kmh: 140, length_m: 200}
  - {id: "11038", track: "II", direction: down, at: 70374, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 70560},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 71640}]}
  - {id: "1636", track: "II", direction: down, at: 70932, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B4", dwell_s: 30, until: 71460}]}
  - {id: "11635", track: "I", direction: up, at: 71108, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 71280},
             {station: "Periș", track: "P3", dwell_s: 30, until: 71880}]}
  - {id: "5026", track: "II", direction: down, at: 71394, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 71580},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 72120}]}
  - {id: "11037", track: "I", direction: up, at: 71528, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 71700},
             {station: "Periș", track: "P3", dwell_s: 30, until: 72720}]}
  - {id: "536", track: "I", direction: up, at: 71964, speed_kmh: 140, length_m: 200}
  - {id: "11754", track: "II", direction: down, at: 72162, speed_kmh: 140, length_m: 200}
  - {id: "10077", track: "I", direction: up, at: 72788, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 72960},
             {station: "Periș", track: "P3", dwell_s: 30, until: 73920}]}
  - {id: "1734", track: "II", direction: down, at: 72850, speed_kmh: 140, length_m: 200}
  - {id: "1662", track: "II", direction: down, at: 73266, speed_kmh: 140, length_m: 200}
  - {id: "11764", track: "II", direction: down, at: 73411, speed_kmh: 140, length_m: 200}
  - {id: "5003", track: "I", direction: up, at: 73808, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 73980}]}
  - {id: "16572", track: "II", direction: down, at: 74290, speed_kmh: 140, length_m: 200}
  - {id: "3031", track: "I", direction: up, at: 74348, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 74520},
             {station: "Periș", track: "P3", dwell_s: 30, until: 75300}]}
  - {id: "11538", track: "II", direction: down, at: 74650, speed_kmh: 140, length_m: 200}
  - {id: "10079", track: "I", direction: up, at: 74768, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 74940},
             {station: "Periș", track: "P3", dwell_s: 30, until: 75660}]}
  - {id: "16023", track: "II", direction: down, at: 75070, speed_kmh: 140, length_m: 200}
  - {id: "11039", track: "I", direction: up, at: 75248, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 75420},
             {station: "Periș", track: "P3", dwell_s: 30, until: 76140}]}
  - {id: "1576", track: "II", direction: down, at: 75415, speed_kmh: 140, length_m: 200}
  - {id: "16574", track: "II", direction: down, at: 76318, speed_kmh: 140, length_m: 200}
  - {id: "10704", track: "II", direction: down, at: 77094, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 77280},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 77820}]}
  - {id: "1641", track: "I", direction: up, at: 77472, speed_kmh: 140, length_m: 200}
  - {id: "5086", track: "II", direction: down, at: 78012, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B4", dwell_s: 30, until: 78540}]}
  - {id: "11068", track: "II", direction: down, at: 79134, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 79320},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 79980}]}
  - {id: "16577", track: "I", direction: up, at: 79248, speed_kmh: 140, length_m: 200}
  - {id: "3032", track: "II", direction: down, at: 79554, speed_kmh: 140, length_m: 200,
     stops: [{station: "Periș", track: "P4", dwell_s: 30, until: 80100},
             {station: "Buftea", track: "B4", dwell_s: 30, until: 80880}]}
  - {id: "1622", track: "II", direction: down, at: 79872, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B4", dwell_s: 30, until: 80400}]}
  - {id: "1659", track: "I", direction: up, at: 81112, speed_kmh: 140, length_m: 200}
  - {id: "564", track: "II", direction: down, at: 81222, speed_kmh: 140, length_m: 200}
  - {id: "5035", track: "I", direction: up, at: 81728, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 81900},
             {station: "Periș", track: "P3", dwell_s: 30, until: 82680}]}
  - {id: "1669", track: "I", direction: up, at: 83140, speed_kmh: 140, length_m: 200}
  - {id: "16576", track: "II", direction: down, at: 83398, speed_kmh: 140, length_m: 200}
  - {id: "11069", track: "I", direction: up, at: 83708, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B3", dwell_s: 30, until: 83880},
             {station: "Periș", track: "P3", dwell_s: 30, until: 84600}]}
  - {id: "5088", track: "II", direction: down, at: 84072, speed_kmh: 140, length_m: 200,
     stops: [{station: "Buftea", track: "B4", dwell_s: 30, until: 84600}]}
  - {id: "16578", track: "II", direction: down, at: 88978, speed_kmh: 140, length_m: 200}
  - {id: "1668", track: "II", direction: down, at: 104322, speed_kmh: 140, length_m: 200}
  - {id: "1658", track: "II", direction: down, at: 105271, speed_kmh: 140, length_m: 200}
  - {id: "1642", track: "II", direction: down, at: 108154, speed_kmh: 140, length_m: 200}
  - {id: "401", track: "II", direction: down, at: 108955, speed_kmh: 140, length_m: 200}
  - {id: "473", track: "II", direction: down, at: 123478, speed_kmh: 140, length_m: 200}
