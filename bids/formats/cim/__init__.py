"""IEC 62325 documents: ReserveBid in and out, Acknowledgement and MeritOrderList out."""
