"""What a feed-in tariff did to demand and cost."""
